/** Hears what a render reads besides facts. */
export interface Observer {
  template(name: string): void;
  /** `files` gave the value, the winner first. It is empty when the key was not found. */
  dataKey(key: string, files: readonly string[]): void;
}

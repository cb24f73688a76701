/** A resource of a catalog. That of a class, node or defined type also stands for its code. */
export interface Declared {
  readonly declarer: Declared | undefined;
}

/** Hears what a render reads besides facts. */
export interface Observer {
  template(name: string): void;
  /** `files` gave the value, the winner first. It is empty when the key was not found. */
  dataKey(key: string, files: readonly string[]): void;
  /** A default stands in for a key that was not found. */
  defaultUsed(key: string): void;
  /** Runs a Hiera look-up. */
  lookingUp?<Result>(lookup: () => Result): Result;
  /** Runs the code of a class, node or defined type, from the binding of its parameters on. */
  evaluating?(resource: Declared, code: () => void): void;
  /** The running code reads a variable or a parameter of this resource. */
  reading?(resource: Declared): void;
  /** The code of `author` has a say in a resource that it need not have declared. */
  influenced?(resource: Declared, author: Declared): void;
}

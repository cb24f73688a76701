/** What a parse may use. The engine passes the budget of its request. */
export interface Bounds {
  readonly limits: { readonly sourceLength: number; readonly nesting: number };
  /** Called for each expression. It throws when time or memory has run out. */
  pace(): void;
}

export const DEFAULT_BOUNDS: Bounds = { limits: { sourceLength: 8 * 2 ** 20, nesting: 500 }, pace() {} };

/** The message of every limit that can be set. */
export function pastLimit(what: string, name: string, value: number): string {
  return `${what}: the limit '${name}' is ${value}`;
}

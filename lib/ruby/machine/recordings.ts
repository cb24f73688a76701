import type { Entry } from './wasi.ts';

/** In bytes. Once it is full, it starts afresh. */
const MOST_KEPT = 24 * 2 ** 20;
const TURN_BYTES = 400;

/** A call of `System` by Ruby, or the end of a job. */
export type Ask =
  | readonly [call: 'exchange', message: Uint8Array]
  | readonly [call: 'find' | 'open', path: string]
  | readonly [call: 'refuse', what: string]
  | readonly [call: 'random', bytes: number]
  | readonly [call: 'now' | 'end'];

export type Reply = Entry | bigint | undefined;

/** One thing that Ruby did, after a certain history of replies. */
export interface Turn {
  readonly ask: Ask;
  /** How often answering it has led to a job that no recording had. */
  misses: number;
  /** So many more requests are to start Ruby here. */
  avoidedFor: number;
  /** What Ruby did next, by the digest of the reply. */
  readonly next: Map<string, Turn>;
}

/**
 * What Ruby has done in earlier requests. It starts each from the same memory, and learns nothing but our replies, so
 * for as long as those are the same it would do the same again.
 */
export class Recordings {
  #first = new Map<string, Turn>();
  #size = 0;

  get first(): Map<string, Turn> {
    return this.#first;
  }

  newTurn(ask: Ask): Turn {
    this.#size += TURN_BYTES + (typeof ask[1] === 'number' ? 0 : (ask[1]?.length ?? 0));
    if (this.#size > MOST_KEPT) this.clear();
    return { ask, misses: 0, avoidedFor: 0, next: new Map() };
  }

  clear(): void {
    [this.#first, this.#size] = [new Map(), 0];
  }
}

export function isSameAsk([call, one]: Ask, [otherCall, other]: Ask): boolean {
  return (
    call === otherCall &&
    (typeof one === 'object' && typeof other === 'object' ? Buffer.compare(one, other) === 0 : one === other)
  );
}

export function digestOf(reply: Reply): string {
  if (typeof reply !== 'object') return `${reply}`;
  if (!(reply instanceof Uint8Array)) return JSON.stringify(reply);
  // An import would add to the start of every command.
  return process.getBuiltinModule('node:crypto').hash('sha256', reply, 'base64');
}

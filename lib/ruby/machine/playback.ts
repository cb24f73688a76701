import { isInLibrary } from './image.ts';
import type { Machine } from './machine.ts';
import { type Ask, digestOf, isSameAsk, type Recordings, type Reply, type Turn } from './recordings.ts';
import type { Entry, System } from './wasi.ts';

/** A job that was being played back needs Ruby after all. The request must be made again, and will then get it. */
export class PlaybackInterruption extends Error {}

/**
 * Serves one request's jobs from recordings, and answers each thing that Ruby asked afresh. At the first reply that no
 * recording has, it starts Ruby, gives it the replies so far, and records how it goes on.
 */
export class Playback implements System {
  readonly environment: System['environment'];
  readonly descriptors: System['descriptors'];
  readonly #system: System;
  readonly #recordings: Recordings;
  readonly #start: () => Machine;
  #machine: Machine | undefined;
  /** Where the next turn is, or is to be recorded. Undefined once recording has stopped. */
  #turns: Map<string, Turn> | undefined;
  #digest = '';
  #answering: Turn | undefined;
  /** What Ruby has missed, with the latest first once it has started. */
  readonly #missed: (readonly [Ask, Reply])[] = [];

  constructor(system: System, recordings: Recordings, start: () => Machine) {
    this.environment = system.environment;
    this.descriptors = system.descriptors;
    this.#system = system;
    this.#recordings = recordings;
    this.#start = start;
    this.#turns = recordings.first;
  }

  /** As `Machine.serve`. */
  serve(): void {
    if (this.#answering) {
      this.#answering.nests = true;
      this.#turns = undefined;
      if (!this.#machine) throw new PlaybackInterruption();
    }
    if (!this.#machine && this.#playJob()) return;
    this.#machine ??= this.#catchUp();
    this.#machine.serve();
    this.#reply(['end']);
  }

  exchange(message: Buffer): Uint8Array {
    return this.#reply(['exchange', message]) as Uint8Array;
  }

  find(path: string, isOpening?: boolean): Entry | undefined {
    // It never changes, and how much of it Ruby reads depends on what has been compiled in advance.
    if (isInLibrary(path)) return this.#system.find(path, isOpening);
    return this.#reply([isOpening ? 'open' : 'find', path]) as Entry | undefined;
  }

  refuse(what: string): void {
    this.#reply(['refuse', what]);
  }

  now(): bigint {
    return this.#reply(['now']) as bigint;
  }

  fillRandom(bytes: Uint8Array): void {
    bytes.set(this.#reply(['random', bytes.length]) as Uint8Array);
  }

  stop(what: 'exit' | 'sleep'): never {
    return this.#system.stop(what);
  }

  print(bytes: Uint8Array): void {
    this.#system.print(bytes);
  }

  /** False when the recordings end before the job does. */
  #playJob(): boolean {
    for (;;) {
      const turn = this.#turns?.get(this.#digest);
      if (!turn || turn.nests) return false;
      this.#missed.push([turn.ask, this.#take(turn)]);
      if (turn.ask[0] === 'end') return true;
    }
  }

  #catchUp(): Machine {
    const machine = this.#start();
    machine.system = this;
    for (const [[call]] of [...this.#missed.reverse()]) {
      if (call !== 'end') continue;
      machine.serve();
      this.#reply(['end']);
    }
    return machine;
  }

  #reply(ask: Ask): Reply {
    const missed = this.#missed.pop();
    if (missed) return isSameAsk(missed[0], ask) ? missed[1] : this.#startAfresh();
    if (!this.#turns) return answer(this.#system, ask);
    const known = this.#turns.get(this.#digest);
    const turn = known && isSameAsk(known.ask, ask) ? known : this.#recordings.newTurn(ask);
    this.#turns.set(this.#digest, turn);
    return this.#take(turn);
  }

  #take(turn: Turn): Reply {
    [this.#answering, this.#turns] = [turn, turn.next];
    const reply = answer(this.#system, turn.ask);
    this.#answering = undefined;
    if (this.#turns) this.#digest = digestOf(reply);
    return reply;
  }

  /** Ruby went another way than recorded, as code that times itself or prints an object's address can. */
  #startAfresh(): never {
    this.#recordings.clear();
    throw new PlaybackInterruption();
  }
}

function answer(system: System, ask: Ask): Reply {
  switch (ask[0]) {
    case 'exchange':
      return system.exchange(ask[1]);
    case 'find':
    case 'open':
      return system.find(ask[1], ask[0] === 'open');
    case 'refuse':
      return void system.refuse(ask[1]);
    case 'now':
      return system.now();
    case 'random': {
      const bytes = new Uint8Array(ask[1]);
      system.fillRandom(bytes);
      return bytes;
    }
    case 'end':
      return undefined;
  }
}

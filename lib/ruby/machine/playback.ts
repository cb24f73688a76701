import { isInLibrary } from './image.ts';
import type { Machine } from './machine.ts';
import { type Ask, digestOf, isSameAsk, type Recordings, type Reply, type Turn } from './recordings.ts';
import type { Entry, System } from './wasi.ts';

/** A job that was being played back needs Ruby after all. The request must be made again, and will then get it. */
export class PlaybackInterruption extends Error {}

/** Stands for a digest, where a job starts in place of a reply. */
const NESTED = 'nested';

/** Between an ask and its reply are the jobs that answering it led to. */
type Happening = 'job' | { readonly ask?: Ask; readonly reply?: Reply };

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
  /** Where the next turn is, or is to be recorded. */
  #turns: Map<string, Turn>;
  #digest = '';
  /** The outermost turn that is being answered. */
  #answering: Turn | undefined;
  /** What Ruby has missed. Once it has started, the earliest is last. */
  readonly #missed: Happening[] = [];
  #outerJobs = 0;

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
    if (this.#answering) this.#digest = NESTED;
    else this.#outerJobs++;
    if (!this.#machine && this.#playJob()) return;
    this.#serveInRuby(this.#machine ?? this.#catchUp());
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
    this.#missed.push('job');
    for (;;) {
      const turn = this.#turns.get(this.#digest);
      if (!turn || (!this.#answering && turn.avoidedFor-- > 0)) return false;
      this.#missed.push({ ask: turn.ask });
      const reply = this.#take(turn);
      this.#missed.push({ reply });
      if (turn.ask[0] === 'end') return true;
    }
  }

  /** Brings Ruby to the start of the job in hand. */
  #catchUp(): Machine {
    if (this.#answering) {
      // The outer job would have to wait in Ruby, below the frames that we are in. Each time, it is avoided for longer.
      this.#answering.avoidedFor = 2 ** this.#answering.misses++;
      throw new PlaybackInterruption();
    }
    const machine = this.#start();
    machine.system = this;
    this.#machine = machine;
    this.#missed.reverse();
    for (let job = 1; job < this.#outerJobs; job++) this.#serveInRuby(machine);
    return machine;
  }

  #serveInRuby(machine: Machine): void {
    if (this.#missed.length > 0 && this.#missed.pop() !== 'job') this.#startAfresh();
    machine.serve();
    this.#reply(['end']);
  }

  #reply(ask: Ask): Reply {
    const missed = this.#missed.pop();
    if (missed) return this.#replyAsBefore(missed, ask);
    const known = this.#turns.get(this.#digest);
    const turn = known && isSameAsk(known.ask, ask) ? known : this.#recordings.newTurn(ask);
    this.#turns.set(this.#digest, turn);
    return this.#take(turn);
  }

  #replyAsBefore(missed: Happening, ask: Ask): Reply {
    if (missed === 'job' || !missed.ask || !isSameAsk(missed.ask, ask)) this.#startAfresh();
    while (this.#missed.at(-1) === 'job') this.#serveInRuby(this.#machine as Machine);
    return (this.#missed.pop() as { reply: Reply }).reply;
  }

  #take(turn: Turn): Reply {
    const outer = this.#answering;
    [this.#answering, this.#turns] = [outer ?? turn, turn.next];
    const reply = answer(this.#system, turn.ask);
    this.#answering = outer;
    this.#digest = digestOf(reply);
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
      return system.exchange(ask[1] as Buffer);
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

import type { Block, Call } from '../runtime/declaration.ts';
import { Jump } from '../runtime/jumps.ts';
import type { DataFolder } from '../runtime/lookup-context.ts';
import type { Render } from '../runtime/render.ts';
import { EppError } from '../syntax/diagnostic.ts';
import { budget } from '../values/budget.ts';
import { fillRandom } from '../values/chance.ts';
import { currentTime } from '../values/time/clock.ts';
import { isList, type List, type Value } from '../values/value.ts';
import { withinTimeLimit } from './deadline.ts';
import { failureIn, faultOf, refusalOf } from './failures.ts';
import { answerHostCall } from './host-calls.ts';
import type { Job, Sandbox } from './job.ts';
import { LentSecrets } from './lent-secrets.ts';
import { isInLibrary, LIBRARY_ROOT, rubyImage } from './machine/image.ts';
import { type Machine, MachineFault } from './machine/machine.ts';
import { Playback } from './machine/playback.ts';
import { giveBack, takeMachine } from './machine/pool.ts';
import type { Entry, System } from './machine/wasi.ts';
import { unmarshal } from './marshal/read.ts';
import { marshal } from './marshal/write.ts';
import { RichValues } from './rich-values.ts';
import { type RubyEnvironment, RubyFiles } from './ruby-files.ts';

interface Running {
  readonly job: Job;
  outcome?: List;
  refusal?: EppError;
  lent?: Set<string>;
}

/** One request's use of Ruby. What its code does to Ruby lasts until the request ends, and no longer. */
export class Session implements System, Sandbox {
  readonly environment: readonly string[] = [];
  readonly descriptors: System['descriptors'] = new Map();
  readonly render: Render;
  readonly code: RubyEnvironment;
  readonly files: RubyFiles;
  readonly scopes: Call[] = [];
  readonly blocks: Block[] = [];
  /** Folders outside the environment that Hiera has told a backend to read. */
  readonly #dataFolders = new Map<string, DataFolder>();
  /** What Ruby has been sent already, and keeps. */
  readonly sent = new Set<unknown>();
  readonly coreChanges = new Set<string>();
  readonly #rich = new RichValues();
  readonly #secrets = new LentSecrets();
  /** What our side threw while Ruby was calling it. Ruby may rescue each, or hand it back. */
  readonly #thrown: unknown[] = [];
  readonly #running: Running[] = [];
  readonly #playback: Playback | undefined;
  #machine: Machine | undefined;
  /** Why Ruby was broken off, after which nothing in it can be trusted. */
  #wreck: unknown;

  constructor(render: Render, code: RubyEnvironment, files: RubyFiles) {
    this.render = render;
    this.code = code;
    this.files = files;
    this.#playback = code.recordings && new Playback(this, code.recordings, () => this.#start(this.job));
  }

  get job(): Job {
    return this.#current.job;
  }

  get #current(): Running {
    return this.#running[this.#running.length - 1];
  }

  run(job: Job): Value {
    if (this.#wreck) throw this.#wreck;
    const server = this.#playback ?? this.#machine ?? this.#start(job);
    if (this.#machine?.needsPinning) {
      // A function such as role() includes classes, and so has most of a compile inside it.
      this.#serve({ ...job, message: ['pin', this.#running.length] }, server);
      this.#machine.pinned();
    }
    return this.#serve(job, server);
  }

  #start(job: Job): Machine {
    const { prepared } = this.code;
    const machine = takeMachine(this, prepared.snapshot);
    this.#machine = machine;
    prepared.update((sources) => {
      // It takes none of the request's steps, which must not depend on earlier requests.
      const preparing = { ...job, message: ['prepare', sources] };
      withinTimeLimit(() => budget.run(budget.limits, () => this.#serve(preparing, machine)));
      return machine.snapshot();
    });
    return machine;
  }

  #serve(job: Job, server: Machine | Playback): Value {
    const running: Running = { job };
    budget.step(64);
    budget.enter();
    this.#running.push(running);
    try {
      withinTimeLimit(() => server.serve());
    } catch (error) {
      this.#wreck ??= faultOf(error, job, this.#machine);
      throw this.#wreck;
    } finally {
      budget.leave();
    }
    this.#running.pop();
    if (running.refusal) throw this.#secrets.masked(running.refusal);
    const [kind, ...rest] = running.outcome ?? [];
    if (kind === 'done') return rest[0] ?? null;
    throw this.#secrets.masked(this.#thrown[Number(rest[0] ?? Number.NaN)] ?? failureIn(rest.slice(1), job, this));
  }

  /** A job that never ended was broken off by the time limit. */
  end(): void {
    if (this.#machine && !this.#wreck && this.#running.length === 0)
      giveBack(this.#machine, this.code.prepared.snapshot);
  }

  lend(name: string): void {
    this.#current.lent ??= new Set();
    this.#current.lent.add(name);
  }

  /** Whether a job that has yet to end has this variable, and so may have changed it without telling us. */
  isLent(name: string): boolean {
    return this.#running.some(({ job, lent }) => lent?.has(name) || job.variables?.has(name));
  }

  /** The call of a job that never ended. */
  get interrupted(): Job | undefined {
    return this.#running.at(-1)?.job;
  }

  exchange(bytes: Buffer): Uint8Array {
    const running = this.#current;
    let reply: Value;
    let isLegacy = false;
    budget.step();
    try {
      const message = unmarshal(bytes, (data) => this.#rich.revive(data, running.job.call));
      if (!isList(message)) throw new MachineFault('sent a message that the sandbox does not know');
      if (message[0] === 'done' || message[0] === 'failed') running.outcome = message;
      isLegacy = message[0] === 'job' && running.job.isLegacy === true;
      const answer =
        message[0] === 'job' ? running.job.message : running.outcome ? null : answerHostCall(this, message);
      reply = [true, answer];
    } catch (thrown) {
      reply = [false, this.#raised(thrown)];
    }
    this.#machine?.resuming();
    return marshal(reply, (value) => {
      this.#secrets.note(value);
      return this.#rich.describe(value, isLegacy);
    });
  }

  /** Ruby may rescue a failure of the code, but not one of ours, nor a limit. */
  #raised(thrown: unknown): Value {
    const isOfCode = thrown instanceof Jump || (thrown instanceof EppError && thrown.code !== 'limit');
    if (this.#wreck || !isOfCode) throw thrown;
    if (thrown instanceof EppError && thrown.code === 'unsupported') this.#current.refusal ??= thrown;
    const kind = thrown instanceof Jump ? thrown.kind : thrown.code;
    return [this.#thrown.push(thrown) - 1, kind, thrown instanceof Jump ? kind : thrown.message];
  }

  find(path: string, isOpening = false): Entry | undefined {
    const entry = this.#entryAt(path, isOpening);
    if (isOpening && entry instanceof Uint8Array && path.endsWith('.rb') && !this.sent.has(path)) {
      this.sent.add(path);
      this.code.prepared.note('file', path, Buffer.from(entry).toString());
    }
    return entry;
  }

  #entryAt(path: string, isOpening: boolean): Entry | undefined {
    if (isInLibrary(path)) {
      const [image, name] = [rubyImage(), path.slice(LIBRARY_ROOT.length + 1)];
      return image.libraryFile(name) ?? (!name.includes('.') && image.isLibraryFolder(name) ? [] : undefined);
    }
    const outside = this.files.pathOutside(path) ?? this.#dataPath(path);
    if (outside !== undefined) return this.files.entryAt(outside);
    if (!isOpening && this.files.leadsToEnvironment(path)) return [];
    this.refuse(`read ${path}, which is outside the environment`);
    return undefined;
  }

  permitData(folder: DataFolder): void {
    this.#dataFolders.set(folder.path, folder);
  }

  #dataPath(path: string): string | undefined {
    for (const folder of this.#dataFolders.values()) {
      const outside = this.files.pathOutside(path, [folder.path]);
      if (outside !== undefined && folder.mayRead(outside)) return outside;
    }
    return undefined;
  }

  refuse(what: string): void {
    this.#current.refusal ??= refusalOf(what, this.job, this.code);
  }

  stop(what: string): never {
    throw new MachineFault(`called ${what}, which the sandbox does not allow`);
  }

  now(): bigint {
    return currentTime();
  }

  fillRandom(bytes: Uint8Array): void {
    // By what runs, for whom, and how much: SecureRandom's first use draws one byte more, as a trial.
    const { message, call } = this.job;
    fillRandom(bytes, `${message[1]} ${this.render.catalog.resourceOf(call.origin)?.title} ${bytes.length}`);
  }

  /** What a module prints goes nowhere, as it may hold secrets. */
  print(): void {}
}

let current: { session?: Session } | undefined;

/** Runs a request, which has a session of its own once it needs Ruby. */
export function withRuby<Result>(work: () => Result): Result {
  const [outer, own]: [typeof current, typeof current & object] = [current, {}];
  current = own;
  try {
    return work();
  } catch (error) {
    if (error instanceof EppError) error.place ??= own.session?.interrupted?.call.place;
    throw error;
  } finally {
    own.session?.end();
    current = outer;
  }
}

/** The request's, if it has needed Ruby so far. */
export function startedSession(): Session | undefined {
  return current?.session;
}

export function hasUsedRuby(): boolean {
  return current?.session !== undefined;
}

const filesByEnvironment = new WeakMap<RubyEnvironment, RubyFiles>();

export function sessionFor(render: Render, code: RubyEnvironment): Session {
  if (!current) throw new Error('Ruby runs only within a request');
  if (!current.session) {
    const files = filesByEnvironment.get(code) ?? new RubyFiles(code);
    filesByEnvironment.set(code, files);
    current.session = new Session(render, code, files);
  }
  return current.session;
}

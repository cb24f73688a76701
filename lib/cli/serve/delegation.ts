import { availableParallelism } from 'node:os';
import type { HonoRequest } from 'hono';
import { ACTION_ROUTES } from '../../service/routes/actions.ts';
import { ENVIRONMENT_ROUTES } from '../../service/routes/environments.ts';
import { NODE_ROUTES } from '../../service/routes/nodes.ts';
import type { Route, Service } from '../../service/routes/route.ts';
import type { FleetFolders } from '../../stores/local/runs/local-fleet.ts';
import { workerUrl } from '../../stores/local/worker-url.ts';
import type { Diagnostic } from '../../syntax/diagnostic.ts';
import { limitsWith } from '../../values/limits.ts';
import type { Site } from '../flags/site-flags.ts';
import { report } from '../output/diagnostics.ts';
import { WorkerPool } from './worker-pool.ts';

/** More than a small machine has cores, so that a quick request shares one instead of waiting behind slow ones. */
const MIN_WORKERS = 4;
const MAX_WORKERS = 8;
/** The budget ends a request long before this, unless something fails to charge it. */
const GRACE_MS = 30_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

const READS_CODE_OR_FACTS = new Set([...ACTION_ROUTES, ...ENVIRONMENT_ROUTES, ...NODE_ROUTES]);

export interface ServedFolders extends FleetFolders {
  readonly site: Site;
}

interface Message {
  readonly headers: [string, string][];
  readonly body: ArrayBuffer | undefined;
}

export interface SentRequest extends Message {
  readonly url: string;
  readonly method: string;
  /** How many changes to nodes have ended. A file's stamp can't tell apart two within one tick of the clock. */
  readonly changes: number;
}

export interface SentReply extends Message {
  readonly status: number;
}

/** What a worker offers under the name `answerer`. */
export interface Answerer {
  answer(request: SentRequest): Promise<SentReply>;
}

/** What the server offers under the name `server`. */
export interface Server {
  folders(): Promise<ServedFolders>;
  report(diagnostics: Diagnostic[]): Promise<void>;
}

/** Has workers answer every request that parses or evaluates something, so that the server is always free to listen. */
export class Delegation {
  readonly #pool: WorkerPool;
  /** By path, the last change that is under way or waiting. */
  readonly #changing = new Map<string, Promise<unknown>>();
  #changes = 0;

  constructor(folders: ServedFolders, fleet: Service['fleet']) {
    const limits = limitsWith(folders.site.limits);
    const server: Server = { folders: async () => folders, report: async (diagnostics) => report(diagnostics) };
    this.#pool = new WorkerPool({
      url: workerUrl('cli/serve/request-worker.ts'),
      size: Math.min(Math.max(availableParallelism(), MIN_WORKERS), MAX_WORKERS),
      timeout: Math.min(Math.max(limits.milliseconds, limits.compileMilliseconds) + GRACE_MS, LONGEST_TIMER_MS),
      offered: { ...fleet, server },
    });
  }

  start(): void {
    this.#pool.warmUp();
  }

  stop(): Promise<void> {
    return this.#pool.stop();
  }

  /** Undefined for a route that only passes on what is stored. */
  answer(route: Route, request: HonoRequest): Promise<Response> | undefined {
    return route.body || READS_CODE_OR_FACTS.has(route) ? this.#answer(route, request) : undefined;
  }

  /** For a request that is none of the API's, and that changes nothing. */
  async pass(request: Request): Promise<Response> {
    const body = request.body ? await request.arrayBuffer() : undefined;
    return responseOf(
      await this.#send({ url: request.url, method: request.method, headers: [...request.headers], body }),
    );
  }

  #send(request: Omit<SentRequest, 'changes'>): Promise<SentReply> {
    return this.#pool.run((calls) => calls.remote<Answerer>('answerer').answer({ ...request, changes: this.#changes }));
  }

  async #answer(route: Route, request: HonoRequest): Promise<Response> {
    // Read first, so that a slow sender holds no worker.
    const body = route.body && (await request.arrayBuffer());
    const sent = { url: request.url, method: route.method, headers: [...request.raw.headers], body };
    const send = () => this.#send(sent);
    const changesNode = route.method !== 'GET' && NODE_ROUTES.includes(route);
    return responseOf(await (changesNode ? this.#inTurn(request.path.toLowerCase(), send) : send()));
  }

  /** Storing facts is a check and then a write, so two changes to one node must not overlap. */
  async #inTurn(path: string, change: () => Promise<SentReply>): Promise<SentReply> {
    const turn = (this.#changing.get(path) ?? Promise.resolve()).then(change, change).finally(() => this.#changes++);
    this.#changing.set(path, turn);
    try {
      return await turn;
    } finally {
      if (this.#changing.get(path) === turn) this.#changing.delete(path);
    }
  }
}

function responseOf({ body, status, headers }: SentReply): Response {
  return new Response(body, { status, headers });
}

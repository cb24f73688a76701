import type { Context } from 'hono';
import * as z from 'zod/mini';
import { fail } from '../../syntax/diagnostic.ts';
import { readBody } from '../body.ts';
import type { RunStores } from '../runs/stores.ts';
import type { Stores } from '../stores.ts';

/** The grant that a caller of the deployed service needs. */
export type Access = 'render' | 'submit-facts' | 'read-outputs' | 'administer';

/** What handlers work with. */
export interface Service extends Stores {
  readonly fleet: Pick<RunStores, 'records' | 'data' | 'outputs' | 'queue'>;
  /** For requests that name none. */
  readonly defaultEnvironment?: string;
  /** Where an environment's files are uploaded. Absent when they are local folders. */
  readonly uploadTarget?: (environment: string) => { bucket: string; prefix: string };
}

export interface RequestBody<Body> {
  readonly description: string;
  /** The body may be empty. */
  readonly optional?: boolean;
  readonly mediaTypes: readonly string[];
  readonly schema: z.ZodMiniType;
  /** Not left to the schema alone, since facts and values need the exact readers. */
  decode(bytes: Uint8Array, service: Service): Body;
}

export interface Reply {
  readonly description: string;
  /** By media type. */
  readonly content?: Readonly<Record<string, z.ZodMiniType>>;
}

interface Description {
  /** OpenAPI's operationId. */
  readonly name: string;
  readonly method: 'GET' | 'PUT' | 'POST' | 'DELETE';
  /** As OpenAPI and API Gateway write it: `/v1/nodes/{node}/facts`. */
  readonly path: string;
  readonly access: Access;
  readonly summary: string;
  readonly params?: z.ZodMiniObject;
  readonly query?: z.ZodMiniObject;
  /** Those that the handler reads. Others are let through. */
  readonly headers?: z.ZodMiniObject;
  readonly body?: RequestBody<unknown>;
  /** By status. Problem documents go without saying. */
  readonly replies: Readonly<Record<number, Reply>>;
}

interface Declaration<Params extends z.ZodMiniObject, Query extends z.ZodMiniObject, Body> extends Description {
  readonly params?: Params;
  readonly query?: Query;
  readonly body?: RequestBody<Body>;
  handle(
    input: { params: z.output<Params>; query: z.output<Query>; body: Body; context: Context },
    service: Service,
  ): Promise<Response>;
}

export interface Route extends Description {
  /** Checks the request, then runs the handler. */
  answer(context: Context, service: Service): Promise<Response>;
}

export type Part = 'path' | 'query' | 'header';

const NOTHING = z.object({});

export function route<Params extends z.ZodMiniObject, Query extends z.ZodMiniObject, Body = undefined>({
  handle,
  ...description
}: Declaration<Params, Query, Body>): Route {
  return {
    ...description,
    async answer(context, service) {
      const params = check(description.params ?? NOTHING, context.req.param(), 'path') as z.output<Params>;
      const query = check(description.query ?? NOTHING, context.req.query(), 'query') as z.output<Query>;
      if (description.headers) check(description.headers, headersIn(context, description.headers), 'header');
      const body = description.body?.decode(await readBody(context.req.raw), service) as Body;
      return handle({ params, query, body, context }, service);
    },
  };
}

/** API Gateway's name for a route, which logs use too. */
export function routeKey({ method, path }: Route): string {
  return `${method} ${path}`;
}

export function jsonReply(description: string, schema: z.ZodMiniType): Reply {
  return { description, content: { 'application/json': schema } };
}

function headersIn({ req }: Context, { shape }: z.ZodMiniObject): Record<string, string | undefined> {
  return Object.fromEntries(Object.keys(shape).map((name) => [name, req.header(name)]));
}

/** A misspelt parameter is refused: ignoring it would give a plausible wrong answer. */
function check(schema: z.ZodMiniObject, given: Record<string, string | undefined>, part: Part): unknown {
  const known = Object.keys(schema.shape);
  const unknown = Object.keys(given).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    fail('bad-request', `This route has no ${part} parameter '${unknown}'`, `It takes ${known.join(', ') || 'none'}.`);
  }
  const parsed = schema.safeParse(given);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  fail('bad-request', `The ${part} parameter '${path.join('.')}' ${message}`);
}

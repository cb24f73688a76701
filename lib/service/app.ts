import { type Context, Hono } from 'hono';
import { accepts } from 'hono/accepts';
import { bodyLimit } from 'hono/body-limit';
import { EppError } from '../syntax/diagnostic.ts';
import { ACTIONS, type Action, nodeNeeded, perform } from './actions.ts';
import { readJsonBody } from './body.ts';
import { problem } from './problems.ts';
import { decodeRequest } from './requests.ts';
import { type Stores, StoreUnavailable } from './stores.ts';

/** What Lambda accepts. The local service has the same limit, so that what works there also works deployed. */
export const MAX_BODY_BYTES = 6 * 1024 * 1024;

/** The errors that a caller can put right. Any other is the service's. */
const STATUS_BY_CODE = new Map([
  ['bad-request', 400],
  ['unsupported', 400],
  ['unknown-node', 404],
  ['unknown-environment', 404],
]);

export interface AppOptions extends Stores {
  /** Hears of each failure that is not the caller's, since the reply gives no details. */
  readonly onFault: (error: Error) => void;
}

/** The HTTP API, the same under Lambda and `epp serve`. */
export function createApp(options: AppOptions): Hono {
  const app = new Hono();
  app.use(
    bodyLimit({
      maxSize: MAX_BODY_BYTES,
      onError: () => problem(413, 'body-too-large', `A request's body holds at most ${MAX_BODY_BYTES} bytes`),
    }),
  );
  for (const action of ACTIONS) {
    app.post(`/v1/${action}`, (context) => answerRequest(context, action, options));
    app.all(`/v1/${action}`, () => wrongMethod('POST'));
  }
  app.notFound(({ req }) => problem(404, 'unknown-route', `There is no route ${req.method} ${req.path}`));
  app.onError((error) => problemFor(error, options));
  return app;
}

async function answerRequest(context: Context, action: Action, { code, facts }: Stores): Promise<Response> {
  const request = decodeRequest(await readJsonBody(context.req.raw));
  const node = nodeNeeded(action, request);
  const stored = node === undefined ? undefined : await facts.get(node);
  const answer = await code.withEngine(request.environment, (engine) => perform(engine, action, request, stored));
  context.header('cache-control', 'no-store');
  if (answer.output === undefined) return context.json(answer, answer.ok ? 200 : 422);
  const supports = ['application/json', 'text/plain'];
  const wanted = accepts(context, { header: 'Accept', supports, default: 'application/json' });
  return wanted === 'text/plain' ? context.text(answer.output) : context.json(answer);
}

function wrongMethod(allowed: string): Response {
  const response = problem(405, 'wrong-method', `This route takes ${allowed}`);
  response.headers.set('allow', allowed);
  return response;
}

function problemFor(error: Error, { onFault }: AppOptions): Response {
  if (error instanceof EppError) {
    // Stored data that cannot be read, such as a broken facts file, has no status of its own but is worth explaining.
    const status = STATUS_BY_CODE.get(error.code) ?? 500;
    if (status === 500) onFault(error);
    return problem(status, error.code, error.message, error.hint);
  }
  onFault(error);
  return error instanceof StoreUnavailable
    ? problem(503, 'store-unavailable', error.message, 'Try again.')
    : problem(500, 'internal', 'The service failed. Its log has the cause.');
}

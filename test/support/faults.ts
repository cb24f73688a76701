import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { buffer } from 'node:stream/consumers';

const HOST = '127.0.0.1';

/** DynamoDB's operation, such as `PutItem`, or else the HTTP method, as for S3. */
export interface Call {
  operation: string;
  url: string;
}

/**
 * - `throttle`, `error`: refused with the service's throttling reply or a 500, and nothing is done.
 * - `lose-reply`: done, and then answered with a 500.
 * - `unprocessed`: a batch call does its first half, rounded down, and hands back the rest. Other calls pass.
 */
export type Fault = 'throttle' | 'error' | 'lose-reply' | 'unprocessed';
/** Chooses a call's fault. The call waits for it, so a rule can also slip other work in ahead of a call. */
export type Rule = (call: Call) => Fault | undefined | Promise<Fault | undefined>;

/** A rule that gives the first `count` calls of an operation this fault. */
export function first(count: number, operation: string, fault: Fault): Rule {
  let left = count;
  return (call) => (call.operation === operation && left-- > 0 ? fault : undefined);
}

const retryToken = (count) => ({ getRetryCount: () => count, getRetryDelay: () => 0 });

/** A client's `retryStrategy`: the SDK's three attempts, without its waits. */
export const QUICK_RETRIES = {
  acquireInitialRetryToken: async () => retryToken(0),
  async refreshRetryTokenForRetry(token, { errorType }) {
    if (token.getRetryCount() === 2 || !['THROTTLING', 'TRANSIENT'].includes(errorType)) throw new Error('No retry');
    return retryToken(token.getRetryCount() + 1);
  },
  recordSuccess() {},
};

/** A proxy in front of an emulator. Point a client at its `endpoint`, and set its `rule`. */
export async function startFaultProxy(emulator: string) {
  const target = new URL(emulator);
  if (target.hostname !== HOST) throw new Error(`${emulator} is not an emulator on ${HOST}`);

  const server = createServer((incoming, outgoing) => {
    answer(incoming).then(
      ({ status, headers, body }) => outgoing.writeHead(status, headers).end(body),
      (error) => outgoing.destroy(error),
    );
  });

  async function answer(incoming) {
    const body = await buffer(incoming);
    const amzTarget = incoming.headers['x-amz-target'];
    const call = { operation: amzTarget?.split('.')[1] ?? incoming.method, url: incoming.url };
    proxy.calls.push(call.operation);
    const fault = await proxy.rule(call);
    const send = (bytes) => forward(target, incoming, bytes);
    if (!fault || (fault === 'unprocessed' && !(call.operation in BATCHES))) return send(body);
    proxy.injected.push(fault);
    if (fault === 'unprocessed') return halfOfBatch(BATCHES[call.operation], JSON.parse(body.toString()), send);
    if (fault === 'lose-reply') await send(body);
    return (amzTarget ? jsonRefusal : s3Refusal)(fault === 'throttle');
  }

  await once(server.listen(0, HOST), 'listening');
  const proxy = {
    endpoint: `http://${HOST}:${server.address().port}`,
    rule: (() => undefined) as Rule,
    /** The operations asked for, and the faults given, since the last `reset`. */
    calls: [] as string[],
    injected: [] as Fault[],
    reset() {
      Object.assign(proxy, { rule: () => undefined, calls: [], injected: [] });
    },
    async stop() {
      server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
    },
  };
  return proxy;
}

export type FaultProxy = Awaited<ReturnType<typeof startFaultProxy>>;

async function forward({ hostname, port }, { method, url, headers: given }, body) {
  const { expect: _expect, 'transfer-encoding': _encoding, ...kept } = given;
  const headers = { ...kept, 'content-length': body.length };
  const [reply] = await once(request({ hostname, port, method, path: url, headers }).end(body), 'response');
  return { status: reply.statusCode, headers: reply.headers, body: await buffer(reply) };
}

function jsonReply(status, document) {
  return { status, headers: { 'content-type': 'application/x-amz-json-1.0' }, body: JSON.stringify(document) };
}

function jsonRefusal(isThrottle) {
  return jsonReply(isThrottle ? 400 : 500, { __type: isThrottle ? 'ThrottlingException' : 'InternalServerError' });
}

function s3Refusal(isThrottle) {
  const body = `<Error><Code>${isThrottle ? 'SlowDown' : 'InternalError'}</Code></Error>`;
  return { status: isThrottle ? 503 : 500, headers: { 'content-type': 'application/xml' }, body };
}

/** Where each batch call keeps a table's work, and where its reply puts what is left. */
const BATCHES = {
  BatchGetItem: { left: 'UnprocessedKeys', workOf: (ask) => ask.Keys, withWork: (ask, Keys) => ({ ...ask, Keys }) },
  BatchWriteItem: { left: 'UnprocessedItems', workOf: (ask) => ask, withWork: (_ask, writes) => writes },
};

async function halfOfBatch({ left, workOf, withWork }, input, send) {
  const [[table, ask]] = Object.entries(input.RequestItems);
  const work = workOf(ask);
  const half = Math.floor(work.length / 2);
  let output = {};
  if (half > 0) {
    const RequestItems = { [table]: withWork(ask, work.slice(0, half)) };
    const reply = await send(Buffer.from(JSON.stringify({ ...input, RequestItems })));
    if (reply.status !== 200) return reply;
    output = JSON.parse(reply.body.toString());
  }
  const leftByEmulator = output[left]?.[table] ? workOf(output[left][table]) : [];
  return jsonReply(200, { ...output, [left]: { [table]: withWork(ask, [...leftByEmulator, ...work.slice(half)]) } });
}

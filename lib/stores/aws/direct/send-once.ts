import { Agent, type IncomingHttpHeaders, type IncomingMessage, request } from 'node:http';
import { Agent as TlsAgent } from 'node:https';
import { CLIENT_OPTIONS } from '../settings.ts';
import type { SignedRequest } from './signed-requests.ts';

const { connectionTimeout, socketTimeout } = CLIENT_OPTIONS.requestHandler;
/** As the SDK has them. */
const POOL = { keepAlive: true, maxSockets: 50 };
const AGENTS: Readonly<Record<string, Agent>> = { 'http:': new Agent(POOL), 'https:': new TlsAgent(POOL) };

export interface Reply {
  readonly status: number | undefined;
  readonly headers: IncomingHttpHeaders;
  /** Left out when it is longer than was asked for. */
  readonly body?: Buffer;
}

/** One attempt, with the timeouts of the SDK's clients. */
export async function sendOnce({ origin, body, ...options }: SignedRequest, maxBytes = Infinity): Promise<Reply> {
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    const call = request(origin, { ...options, agent: AGENTS[origin.protocol], timeout: connectionTimeout }, resolve);
    // This one takes over once the socket is connected.
    call.setTimeout(socketTimeout);
    call.on('timeout', () => call.destroy(new Error('The call timed out')));
    call.on('error', reject).end(body);
  });
  const { statusCode: status, headers } = response;
  if (Number(headers['content-length']) > maxBytes) {
    response.destroy();
    return { status, headers };
  }
  const chunks: Buffer[] = [];
  for await (const chunk of response) chunks.push(chunk);
  return { status, headers, body: Buffer.concat(chunks) };
}

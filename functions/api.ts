import { Logger } from '@aws-lambda-powertools/logger';
import { handle, type LambdaEvent } from 'hono/aws-lambda';
import { createApp } from '../lib/service/app.ts';
import { problem } from '../lib/service/problems.ts';
import { awsStores } from '../lib/stores/aws/aws-stores.ts';

const MAX_REPLY_BYTES = 6 * 1024 * 1024;

const logger = new Logger({ serviceName: 'eppic' });
const app = createApp({ ...awsStores(), onFault: (error) => logger.error('A request failed', { error }) });

// A bare file travels as bytes: decoding it as text would drop a leading byte order mark.
const answer = handle(app, { isContentTypeBinary: (type) => type.startsWith('text/plain') });

export async function handler(event: LambdaEvent) {
  const reply = await answer(event);
  if (Buffer.byteLength(JSON.stringify(reply)) <= MAX_REPLY_BYTES) return reply;
  const refusal = problem(500, 'reply-too-large', 'The answer is over the 6 MB that Lambda can return');
  return { statusCode: refusal.status, headers: Object.fromEntries(refusal.headers), body: await refusal.text() };
}

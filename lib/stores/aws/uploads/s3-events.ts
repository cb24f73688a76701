import { z } from 'zod';
import { fail } from '../../../syntax/diagnostic.ts';

const notification = z.union([
  z.object({ Records: z.array(z.object({ s3: z.object({ object: z.object({ key: z.string() }) }) })) }),
  // S3 sends one when notifications are set up.
  z.object({ Event: z.literal('s3:TestEvent') }),
]);

/** The keys that one of S3's notifications is about. Any other message fails, and ends as a dead letter. */
export function changedKeys(body: string): string[] {
  let message: z.infer<typeof notification>;
  try {
    message = notification.parse(JSON.parse(body));
  } catch {
    fail('not-an-s3-event', 'The message is not an S3 event notification');
  }
  if (!('Records' in message)) return [];
  // Keys are encoded as in a form: a space is '+', and a plus is '%2B'.
  return message.Records.map(({ s3 }) => decodeURIComponent(s3.object.key.replaceAll('+', ' ')));
}

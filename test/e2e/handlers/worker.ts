import { PutObjectCommand, S3Client } from '@aws-sdk/client-s3';

const s3 = new S3Client();

/** Writes an object named after each message, and does what a few special ones say. */
export async function handler({ Records }) {
  const batchItemFailures = [];
  for (const { body, messageId, attributes } of Records) {
    console.log(`${body}: delivery ${attributes.ApproximateReceiveCount}, batch of ${Records.length}`);
    if (body === 'poison') batchItemFailures.push({ itemIdentifier: messageId });
    else if (body === 'unset') console.log(process.env.EPP_UNSET);
    else await s3.send(new PutObjectCommand({ Bucket: process.env.EPP_BUCKET, Key: body, Body: '' }));
  }
  return { batchItemFailures };
}

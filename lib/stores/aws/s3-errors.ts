import { S3ServiceException } from '@aws-sdk/client-s3';

/** By name, not status: a missing bucket is a 404 too. */
export function isNoSuchKey(error: unknown): boolean {
  return error instanceof S3ServiceException && error.name === 'NoSuchKey';
}

import { fail } from '../syntax/diagnostic.ts';

/** Either number may be text, as in DynamoDB and in an object's metadata. */
export function requireFormat(found: unknown, known: number | string, what: string): void {
  const format = typeof found === 'string' ? Number(found) : found;
  if (format === Number(known)) return;
  if (typeof format !== 'number' || !(format > Number(known))) fail('unreadable', `${what} is damaged`);
  fail('newer-format', `${what} has format ${format}, and this eppic reads format ${known}`, 'Upgrade eppic.');
}

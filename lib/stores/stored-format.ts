import { fail } from '../syntax/diagnostic.ts';

export function requireFormat(found: unknown, known: number | string, what: string): void {
  if (found === known) return;
  fail('unreadable', `${what} is stored in a format that this version cannot read`, 'Upgrade eppic.');
}

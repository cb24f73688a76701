import { test } from 'vitest';
import { expectAllStopped } from './all-stopped.ts';
import { HOARDS, RUNAWAYS } from './runaways.ts';

/** The clock stops these first, so they are left to `npm run soak`. */
const SLOW = [
  'a big integer, printed',
  'a backtracking match',
  'a backtracking substitution',
  'a dense inline template',
  "shared parts in String($h, '%#p')",
  "shared parts in lookup('runaway::printed')",
];

test('counting alone stops each other runaway, and the next request is served', { timeout: 180_000 }, () => {
  const requests = Object.entries({ ...RUNAWAYS, ...HOARDS }).filter(([name]) => !SLOW.includes(name));
  expectAllStopped(Object.fromEntries(requests), { steps: 400_000, milliseconds: 600_000, outputLength: 500_000 });
});

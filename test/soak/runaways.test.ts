import { test } from 'vitest';
import { expectAllStopped } from '../limits/all-stopped.ts';
import { HOARDS, RUNAWAYS } from '../limits/runaways.ts';

test('every runaway is stopped, and the next request is served', { timeout: 180_000 }, () => {
  expectAllStopped({ ...RUNAWAYS, ...HOARDS }, { steps: 400_000, milliseconds: 250, outputLength: 500_000 });
});

test('the default limits fit a 512 MB heap', { timeout: 180_000 }, () => {
  const names = ['many long strings', 'many lazily joined strings', 'many strings as keys', 'many long arrays'];
  expectAllStopped(Object.fromEntries(names.map((name) => [name, HOARDS[name]])), {}, "'(memory|milliseconds)'");
});

import { expect, test } from 'vitest';
import { Tags } from '../../lib/catalog/tags.ts';

test.each([3, 100])('keeps %i tags in order, each once, with their parts', (count) => {
  const names = Array.from({ length: count }, (_, index) => `n${index}`);
  const tags = new Tags();
  for (const name of [...names, ...names]) tags.add(`Role::${name}`);
  expect(tags.list).toEqual(['role::n0', 'role', 'n0', ...names.slice(1).flatMap((name) => [`role::${name}`, name])]);
  expect([tags.has(`n${count - 1}`), tags.has(`n${count}`)]).toEqual([true, false]);
});

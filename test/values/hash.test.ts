import { expect, test } from 'vitest';
import { Hash, KnownKey } from '../../lib/values/hash.ts';

const positions = Array.from({ length: 12 }, (_, index) => index);
const large = () =>
  new Hash(
    positions.map((index) => `key${index}`),
    [...positions],
  );

test.each([[positions], [[0, 0, 1, 1, 0]], [[0, 1, 7, 2]], [[11, 0]]])('finds keys in the order %j', (order) => {
  const hash = large();
  expect(order.map((index) => hash.get(`key${index}`))).toEqual(order);
  expect(hash.get('other')).toBeUndefined();
});

test('setting a key that was just read replaces its value', () => {
  const hash = large();
  hash.get('key0');
  hash.set('key0', 'a');
  hash.set('key1', 'b');
  hash.set('new', 'c');
  expect(hash.values()).toEqual(['a', 'b', ...positions.slice(2), 'c']);
});

test.each(['name', '__proto__', '10', ''])('the known key %j is found wherever it is', (name) => {
  const key = new KnownKey(name);
  const hashes = [new Hash([name], [1]), new Hash([10, name], [0, 2]), new Hash([10, 'x'], [0, 0]), new Hash()];
  expect(hashes.map((hash) => hash.getKnown(key))).toEqual([1, 2, undefined, undefined]);
});

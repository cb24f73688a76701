import { expect, test } from 'vitest';
import { RubyRandom } from '../../lib/values/random.ts';

test.each([
  [0n, 44, 880189886647844850880n, 0.6027633760716439, 516],
  [42n, 51, 519892608649412211818n, 0.7796910002727693, 267],
  [2n ** 32n, 44, 880189886647844850880n, 0.6027633760716439, 516],
  [-7n, 47, 88173938718473202166n, 0.4384092314408935, 340],
  [2n ** 130n + 5n, 28, 1157092960852837312794n, 0.6495983692624905, 360],
])("the seed %s gives Ruby's numbers", (seed, ...expected) => {
  const random = new RubyRandom(seed);
  const first = [random.below(100), random.below(2n ** 70n), random.float()];
  const later = Array.from({ length: 700 }, () => random.below(1000));
  expect([...first, later.at(-1)]).toEqual(expected);
});

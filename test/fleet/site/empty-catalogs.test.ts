import { expect, test } from 'vitest';
import { coverageOf } from '../../../lib/cli/fleet/site/coverage.ts';
import { compared } from './compared.ts';

test.each([
  ['class app {}', true],
  ["notify { 'a': }", false],
])('whether the report on %s asks about an ENC is %s', (manifest, asks) => {
  const report = compared(manifest, manifest, { nodes: { n1: {}, n2: {} } });
  expect(coverageOf(report).some(({ text }) => text.includes('--enc'))).toBe(asks);
});

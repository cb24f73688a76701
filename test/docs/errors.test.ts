import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { errorsPage, PAGE } from '../../scripts/errors-page.ts';

test('docs/errors.md is what scripts/errors-page.ts writes', () => {
  expect(readFileSync(PAGE, 'utf8')).toBe(errorsPage());
});

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { functionsPage, PAGE } from '../../scripts/functions-page.ts';

test('docs/functions.md is what scripts/functions-page.ts writes', () => {
  expect(readFileSync(PAGE, 'utf8')).toBe(functionsPage());
});

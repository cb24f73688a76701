// What `npm run fuzz` has found.

import { expect, test } from 'vitest';
import { readDocument } from '../../lib/formats/document.ts';
import { createEpp } from '../../lib/index.ts';
import { diagnosticOf } from '../formats/support.ts';

const epp = createEpp();

test.each(['break()', 'return()'])('a misplaced %s is reported where it stands', (call) => {
  const { diagnostics } = epp.render({ source: `a\n<% with(1) |$x| { ${call} } %>` });
  expect(diagnostics).toMatchObject([{ code: 'misplaced-jump', line: 2, column: 19 }]);
});

test.each([
  ['a.json', false],
  ['a.json', true],
  ['a.yaml', false],
])('an Integer with too many digits is placed in %s (lazily: %s)', (name, lazily) => {
  const bytes = Buffer.from(`{"a":\n  [${'9'.repeat(20_000)}]}`);
  const diagnostic = diagnosticOf(() => readDocument(bytes, name, { lazily }));
  expect(diagnostic).toMatchObject({ code: 'limit', file: name, line: 2, column: 4 });
});

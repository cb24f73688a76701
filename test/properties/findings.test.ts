// What `npm run fuzz` has found.
import { expect, test } from 'vitest';
import { createEpp } from '../../lib/index.ts';

const epp = createEpp();

test.each(['break()', 'return()'])('a misplaced %s is reported where it stands', (call) => {
  const { diagnostics } = epp.render({ source: `a\n<% with(1) |$x| { ${call} } %>` });
  expect(diagnostics).toMatchObject([{ code: 'misplaced-jump', line: 2, column: 19 }]);
});

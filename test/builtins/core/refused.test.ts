import { expect, test } from 'vitest';
import { createEpp } from '../../../lib/index.ts';

test.each([
  ["template('demo/a.erb')", 'call epp()'],
  ["inline_template('a')", 'call inline_epp()'],
  ["generate('/bin/date')", 'pass its output'],
  ["get_targets('all')", 'in the plan'],
])('%s says what to do instead', (call, advice) => {
  const { diagnostics } = createEpp({}).render({ source: `<%= ${call} %>` });
  expect(diagnostics).toMatchObject([{ code: 'unsupported', hint: expect.stringContaining(advice) }]);
});

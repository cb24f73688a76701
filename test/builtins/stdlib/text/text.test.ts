import { expect, test } from 'vitest';
import { createEpp } from '../../../../lib/index.ts';

const epp = createEpp({ modulepath: [] });
const render = (expression) => epp.render({ source: `<%= ${expression} %>` });

// The recordings are of stdlib 8.5, which has neither the checksums nor the namespaced escapes.
test.each([
  ["stdlib::crc32('The quick brown fox jumps over the lazy dog')", '414fa339'],
  ['stdlib::crc32(Sensitive(123456789))', 'cbf43926'],
  ["stdlib::sha256('é') == sha256('é')", 'true'],
  ["stdlib::sha256(Sensitive(1.5)) == sha256('1.5')", 'true'],
  ["stdlib::shell_escape('a;b')", 'a\\;b'],
  ["stdlib::batch_escape('a$b')", '"a\\$b"'],
  ["stdlib::powershell_escape('a$b')", 'a`$b'],
])('%s gives %s', (expression, output) => {
  expect(render(expression).output).toBe(output);
});

test.each([
  ['stdlib::crc32([])', 'wrong-arguments', 'stdlib::crc32()'],
  ['stdlib::sha256(undef)', 'wrong-arguments', 'stdlib::sha256()'],
  ["base64('decode', 'YQ', 'strict')", 'wrong-arguments', 'not strict Base64'],
  ["base64('decode', '/w==')", 'unsupported', 'not UTF-8'],
])('%s fails as %s', (expression, code, words) => {
  expect(render(expression).diagnostics).toMatchObject([{ code, message: expect.stringContaining(words) }]);
});

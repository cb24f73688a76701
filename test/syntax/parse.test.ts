import { expect, test } from 'vitest';
import { decodeSource } from '../../lib/syntax/decode.ts';
import { parseProgram } from '../../lib/syntax/parse.ts';
import { Source } from '../../lib/syntax/source.ts';
import { validateProgram } from '../../lib/syntax/validate.ts';

const validate = (text) => validateProgram(parseProgram(new Source('t.pp', text)));

test.each(['(', '[', '!', '"${', 'if 1 {', '$a = ', '1 + ', 'f() |$a| {'])('repeating %s meets a limit', (opener) => {
  expect(() => validate(opener.repeat(20_000))).toThrow(expect.objectContaining({ code: 'limit' }));
});

test('a long elsif chain is valid', () => {
  expect(validate(`if $a { f() }${' elsif $a { f() }'.repeat(300)}`)).toEqual([]);
});

test('validation reports every finding', () => {
  expect(validate('$1 = 2 $b = $C').map(({ code }) => code)).toEqual(['illegal-assignment', 'illegal-name']);
});

test.each([[[0xef, 0xbb, 0xbf, 97]], [[97, 0xe9, 98]]])('the bytes %j are refused', (bytes) => {
  expect(() => decodeSource('t', Uint8Array.from(bytes))).toThrow(expect.objectContaining({ code: 'encoding' }));
});

test('CRLF is kept', () => {
  expect(decodeSource('t', Buffer.from('a\r\n')).text).toBe('a\r\n');
});

import { expect, test } from 'vitest';
import { readDocument } from '../../lib/formats/document.ts';
import { writeJson } from '../../lib/formats/json/write.ts';
import { diagnosticOf } from './support.ts';

const TEXT = '{\r\n  "city": "Zürich"\r\n}\r\n';

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16LE with a mark', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['UTF-16BE with a mark', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
  ['UTF-16LE without a mark', Buffer.from(TEXT, 'utf16le')],
])('decodes %s', (_, bytes) => {
  for (const name of ['a.json', 'a.yaml', '-']) expect(writeJson(readDocument(bytes, name))).toBe('{"city":"Zürich"}');
});

test.each([
  ['Latin-1', Buffer.from(TEXT, 'latin1'), 2, 13],
  ['a character cut short', Buffer.from('a: ü').subarray(0, -1), 1, 4],
  ['UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 0x31, 0, 0, 0]), 1, 1],
])('refuses %s', (_, bytes, line, column) => {
  expect(diagnosticOf(() => readDocument(bytes, 'a.yaml'))).toMatchObject({ code: 'invalid-encoding', line, column });
});

test.each([
  ['a.JSON', '[1e3]', '[1000.0]'],
  ['a.YML', '[1e3]', '["1e3"]'],
  ['-', '[1e3]', '[1000.0]'],
  ['-', '{a: 010}', '{"a":8}'],
  ['-', 'a: 010', '{"a":8}'],
])('chooses the format of %s holding %s', (name, text, json) => {
  expect(writeJson(readDocument(Buffer.from(text), name))).toBe(json);
});

test('does not take broken JSON for YAML', () => {
  expect(diagnosticOf(() => readDocument(Buffer.from('{"a": 1 2}'), '-')).code).toBe('invalid-json');
});

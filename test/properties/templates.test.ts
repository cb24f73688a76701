import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createEpp } from '../../lib/index.ts';

const epp = createEpp();
const SEEDED = { seed: 9, numRuns: 2000 };

const anyText = fc.string({ unit: 'binary' });
const textOf = (pieces) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 12 });
const code = textOf([...'()[]{}|,;:.?=-+/*\'"\\#$ \n1aA😀', '<%', '%>', '=>', '$x', '@(E)', '\nE\n', ' if ', '\r\n']);

test('any text either parses, or gives an error at a place inside it', () => {
  const verdicts = new Set();
  const sources = fc.oneof(
    anyText,
    fc
      .tuple(
        anyText,
        fc.constantFrom('<%', '<%=', '<%-', '<%#', '<%|'),
        code,
        fc.constantFrom('%>', '-%>', ''),
        anyText,
      )
      .map((parts) => parts.join('')),
  );
  const property = fc.property(sources, (source) => {
    const { ok, diagnostics } = epp.validate({ source });
    verdicts.add(ok);
    expect(ok).toBe(diagnostics.every(({ severity }) => severity !== 'error'));
    for (const { code, line, column } of diagnostics) {
      expect(code).not.toBe('internal');
      expect(column).toBeGreaterThanOrEqual(1);
      expect(column).toBeLessThanOrEqual([...source.split('\n')[line - 1]].length + 1);
    }
  });
  fc.assert(property, SEEDED);
  expect(verdicts).toEqual(new Set([true, false]));
});

test('text with no tags renders as itself', () => {
  // `%%>` is an escape, and a leading byte-order mark is refused, as in Puppet.
  const untagged = fc
    .oneof(anyText, textOf([...'<%>-=#|$\\{}"\' \t\r\n\0é😀\u2028\ufeff', '%>', '-%>', '\r\n']))
    .filter((text) => !/<%|%%>|^\ufeff/.test(text));
  const property = fc.property(untagged, (source) => {
    expect(epp.render({ source })).toMatchObject({ ok: true, output: source, diagnostics: [] });
  });
  fc.assert(property, SEEDED);
});

import { describe, expect, test } from 'vitest';
import { type DumpFormat, dumpTemplate } from '../../lib/syntax/dump/index.ts';
import { parseTemplate } from '../../lib/syntax/parse.ts';
import { Source } from '../../lib/syntax/source.ts';

function dump(code: string, format: DumpFormat) {
  return dumpTemplate(parseTemplate(new Source('test.epp', `<% ${code} %>`)), format, false);
}

// Valid templates are in test/recorded/dump.jsonl. These texts are from `puppet epp dump --no-validate`.
describe.each([
  ['$a += 1', '(+= $a 1)', '(+= (var "a") 1)'],
  ['private', '(reserved private)', '(reserved "private")'],
  [
    'class c($a) inherits d { class e {} }',
    '(class c (inherits d) (parameters a) (block\n    (class c::e ())\n  ))',
    '(class {:name "c" :parent "d" :params {:a {}} :body [(class {:name "c::e"})]})',
  ],
  [
    'define c(B $b = 1) {}',
    '(define c (parameters (=t B b 1)) ())',
    '(define {:name "c" :params {:b {:type (qr "B") :value 1}}})',
  ],
  [
    'function c() >> C { 1 }',
    '(function c (return_type C) (block\n    1\n  ))',
    '(function {:name "c" :body [1] :returns (qr "C")})',
  ],
  [
    'node a.b, /c/ inherits d {}',
    "(node (matches 'a.b' /c/) (parent 'd') ())",
    '(node {:matches ["a.b" (regexp "c")] :parent "d"})',
  ],
  ['type A = B', '(type-alias A B)', '(type-alias "A" (qr "B"))'],
  ['type A {}', '(type-definition A  ())', '(type-definition "A" nil (nop))'],
  ['type A inherits B { 1 }', '(type-definition A B (block\n    1\n  ))', '(type-definition "A" "B" (block 1))'],
  ['type A[1] = B', '(type-mapping (slice A 1) B)', '(type-mapping (access (qr "A") 1) (qr "B"))'],
  [
    '@@File {}',
    '(exported-resource-defaults File)',
    '(resource-defaults {:type (qr "File") :ops [] :form "exported"})',
  ],
])('%s, which validation refuses', (code, old, pn) => {
  test('old', () => expect(dump(code, 'old')).toBe(`(lambda (epp (block\n  ${old}\n)))\n`));
  test('pn', () => expect(dump(code, 'pn')).toBe(`(lambda {:body [(epp ${pn})]})`));
});

test('marks a parameter that captures the rest, where Puppet itself crashes', () => {
  expect(dump('f() |A *$rest| {}', 'pn')).toContain('{:rest {:type (qr "A") :splat true}}');
});

test('refuses a dump whose indentation outgrows the limit', () => {
  expect(() => dump('if 1 {} '.repeat(10_000), 'old')).toThrow(expect.objectContaining({ code: 'dump-too-large' }));
});

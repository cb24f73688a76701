import { expect, test } from 'vitest';
import { CORE_FUNCTIONS, STDLIB_FUNCTIONS } from '../../lib/builtins/index.ts';
import { createEpp } from '../../lib/index.ts';
import { declaredType, Signature } from '../../lib/runtime/signature.ts';
import { FIXTURE_FACTS, FIXTURE_MODULES } from '../../scripts/puppet.ts';

const epp = createEpp({ modulepath: [FIXTURE_MODULES], factsdir: FIXTURE_FACTS });
const declarations = [...CORE_FUNCTIONS, ...STDLIB_FUNCTIONS];

test.each(declarations)('$name is well declared, and its example holds', ({ overloads, example }) => {
  for (const overload of overloads) {
    expect(new Signature(overload).parameters).toHaveLength(overload.parameters.length);
    expect(() => declaredType(overload.returns)).not.toThrow();
  }
  const answer = epp.render({ source: `<%= String((${example[0]}), '%p') %>`, node: 'web01.example.com' });
  expect(answer.output, JSON.stringify(answer.diagnostics)).toBe(example[1]);
});

test('no name is declared twice', () => {
  const names = declarations.flatMap(({ name, aliases = [] }) => [name, ...aliases]);
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});

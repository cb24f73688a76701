import { expect, test } from 'vitest';
import { createEpp } from '../../lib/index.ts';

const ARGUMENTS = [
  "''",
  "'ΟΔΟΣ ß'",
  '[]',
  "['a', [], [1, undef, 2.0]]",
  '{}',
  "{'a' => 'B'}",
  '1',
  'undef',
  "Sensitive('')",
];

// A call site learns of a shortcut at its first call, and `call` never takes one.
test.each([
  ['upcase', "'a'"],
  ['downcase', "'a'"],
  ['empty', "'a'"],
  ['join', '[]'],
])('the shortcut of %s agrees with its overloads', (name, valid) => {
  const epp = createEpp();
  const outcome = (source: string) => {
    const answer = epp.render({ source });
    return answer.ok ? answer.output : answer.diagnostics.map(({ message }) => message);
  };
  for (const first of ARGUMENTS) {
    expect(outcome(`<%= [${valid}, ${first}].map |$a| { ${name}($a) } %>`)).toEqual(
      outcome(`<%= [${valid}, ${first}].map |$a| { call('${name}', $a) } %>`),
    );
    for (const second of ARGUMENTS) {
      const [direct, indirect] = [`${name}(`, `call('${name}', `].map((start) => {
        const source = `<%= ${start}${first}, ${second}) %>`;
        outcome(source);
        return outcome(source);
      });
      expect(direct).toEqual(indirect);
    }
  }
});

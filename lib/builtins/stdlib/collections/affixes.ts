import type { Call, FunctionDeclaration, Overload } from '../../../runtime/declaration.ts';
import { budget } from '../../../values/budget.ts';
import { Hash } from '../../../values/hash.ts';
import { rubyToS } from '../../../values/ruby-text.ts';
import { isList, type List, type Value } from '../../../values/value.ts';

function joined(left: string, right: string): string {
  budget.step();
  budget.reserveText(left.length + right.length);
  return left + right;
}

function affixing(attach: (text: string, affix: string) => string): Overload[] {
  const rest = ['Variant[String, Boolean[false]] text?', 'Any ...ignored'];
  return [
    {
      parameters: ['Array array', ...rest],
      returns: 'Array[String]',
      body: (_call, list: List, affix?: string | false) => list.map((element) => attach(rubyToS(element), affix || '')),
    },
    {
      parameters: ['Hash hash', ...rest],
      returns: 'Hash[String, Any]',
      body: (_call, hash: Hash, affix?: string | false) =>
        Hash.from(hash.entries().map(([key, value]) => [attach(rubyToS(key), affix || ''), value])),
    },
  ];
}

function joinKeysToValues(_call: Call, hash: Hash, separator: string): Value {
  budget.reserveElements(hash.values().reduce<number>((total, value) => total + (isList(value) ? value.length : 1), 0));
  return hash.entries().flatMap(([key, value]) => {
    const start = joined(rubyToS(key), separator);
    return (isList(value) ? value : [value]).map((item) => joined(start, rubyToS(item)));
  });
}

export const AFFIX_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'prefix',
    summary: 'Puts a string before each element of an array, or each key of a hash.',
    example: ["prefix(['a', 'b'], '--')", "['--a', '--b']"],
    legacyArguments: true,
    overloads: affixing((text, prefix) => joined(prefix, text)),
  },
  {
    name: 'suffix',
    summary: 'Puts a string after each element of an array, or each key of a hash.',
    example: ["suffix(['a', 'b'], ':80')", "['a:80', 'b:80']"],
    legacyArguments: true,
    overloads: affixing(joined),
  },
  {
    name: 'join_keys_to_values',
    summary: 'Joins each key of a hash to its value, or to each of its values if that is an array.',
    example: ["join_keys_to_values({'a' => 1, 'b' => [2, 3]}, '=')", "['a=1', 'b=2', 'b=3']"],
    legacyArguments: true,
    overloads: [{ parameters: ['Hash hash', 'String separator'], returns: 'Array[String]', body: joinKeysToValues }],
  },
];

import type { Call, FunctionDeclaration } from '../../../runtime/declaration.ts';
import { fail } from '../../../syntax/diagnostic.ts';
import { PatternType, RegexpType } from '../../../types/index.ts';
import { budget } from '../../../values/budget.ts';
import type { Hash } from '../../../values/hash.ts';
import { Regexp } from '../../../values/regexp/regexp.ts';
import { splitOn } from '../../../values/regexp/split.ts';
import { substitute } from '../../../values/regexp/substitute.ts';
import { Sensitive } from '../../../values/sensitive.ts';
import { describeKind } from '../../../values/text.ts';
import { isList, type List, type Value } from '../../../values/value.ts';

type Pattern = string | Regexp | RegexpType;

const PATTERN = 'Variant[String, Regexp, Type[Regexp]] pattern';
const TEXTS = 'Array[Variant[String, Sensitive[String]]]';
const TARGET = `Variant[String, ${TEXTS}, Sensitive[String], Sensitive[${TEXTS}]] target`;
const REPLACEMENT = 'Variant[String, Hash[String, String]] replacement';
const REPLACED = 'Variant[String, Array, Sensitive]';

function regexpOf(pattern: Pattern): Regexp {
  if (typeof pattern === 'string') return Regexp.of(pattern);
  return pattern instanceof Regexp ? pattern : (pattern.regexp ?? Regexp.of(''));
}

function withFlags(source: string, flags: string): Regexp {
  const options = flags.replaceAll('G', '').replaceAll('E', 'x').toLowerCase();
  return Regexp.of(options ? `(?${options})${source}` : source);
}

function replaceIn(target: Value, pattern: Regexp, replacement: string | Hash, flags: string): Value {
  if (target instanceof Sensitive) return new Sensitive(replaceIn(target.unwrap(), pattern, replacement, flags));
  if (isList(target)) return target.map((item) => replaceIn(item, pattern, replacement, flags));
  return substitute(target as string, pattern, replacement, flags.includes('G'));
}

function firstMatch(text: string, pattern: Value): List | undefined {
  budget.step();
  if (typeof pattern === 'string' || pattern instanceof Regexp) return regexpOf(pattern).match(text);
  if (pattern instanceof RegexpType && pattern.regexp) return pattern.regexp.match(text);
  const choices = pattern instanceof PatternType ? pattern.patterns : pattern;
  if (!isList(choices)) {
    fail(
      'wrong-arguments',
      `match() needs a regular expression to look for, and ${describeKind(pattern)} like this holds none`,
    );
  }
  for (const choice of choices) {
    const groups = firstMatch(text, choice);
    if (groups) return groups;
  }
  return undefined;
}

export const PATTERN_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'split',
    summary: 'Splits a string wherever a regular expression matches.',
    example: ["split('a, b,c', /, */)", "['a', 'b', 'c']"],
    overloads: [
      {
        parameters: ['String text', PATTERN],
        returns: 'Array[String]',
        body: (_call: Call, text: string, pattern: Pattern) => splitOn(text, regexpOf(pattern)),
      },
      {
        parameters: ['Sensitive[String] text', PATTERN],
        returns: 'Sensitive[Array[String]]',
        body: (_call: Call, text: Sensitive, pattern: Pattern) =>
          new Sensitive(splitOn(text.unwrap() as string, regexpOf(pattern))),
      },
    ],
  },
  {
    name: 'regsubst',
    summary: "Replaces the first match of a regular expression, or with the flag 'G' every match.",
    example: ["regsubst('web01', /(\\d+)/, '-\\1')", "'web-01'"],
    overloads: [
      {
        parameters: [
          TARGET,
          'String pattern',
          REPLACEMENT,
          'Optional[Pattern[/^[GEIM]*$/]] flags?',
          "Enum['N', 'E', 'S', 'U'] encoding?",
        ],
        returns: REPLACED,
        body: (_call: Call, target: Value, source: string, replacement: string | Hash, flags?: string | null) =>
          replaceIn(target, withFlags(source, flags ?? ''), replacement, flags ?? ''),
      },
      {
        parameters: [TARGET, 'Variant[Regexp, Type[Regexp]] pattern', REPLACEMENT, 'Pattern[/^G?$/] flags?'],
        returns: REPLACED,
        body: (_call: Call, target: Value, pattern: Pattern, replacement: string | Hash, flags?: string) =>
          replaceIn(target, regexpOf(pattern), replacement, flags ?? ''),
      },
    ],
  },
  {
    name: 'match',
    summary: 'Gives the matched text and its groups, or undef if the pattern does not match.',
    example: ["match('eth0', /([a-z]+)(\\d)/)", "['eth0', 'eth', '0']"],
    overloads: [
      {
        parameters: ['String text', 'Any pattern'],
        returns: 'Optional[Array[Optional[String]]]',
        body: (_call: Call, text: string, pattern: Value) => firstMatch(text, pattern) ?? null,
      },
      {
        parameters: ['Array[String] texts', 'Any pattern'],
        returns: 'Array[Optional[Array[Optional[String]]]]',
        body: (_call: Call, texts: readonly string[], pattern: Value) =>
          texts.map((text) => firstMatch(text, pattern) ?? null),
      },
    ],
  },
];

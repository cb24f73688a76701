import { createEpp } from '../../../lib/index.ts';
import { FIXTURE_FACTS, FIXTURE_MODULES } from '../../puppet.ts';
import { type Dice, words } from '../dice.ts';
import { inspect } from '../target.ts';

/** Puppet expressions for values of every kind, most of them at an edge. */
export const VALUES: readonly string[] = words(String.raw`
  0  1  2  -1  7  36  255  -256  1114112  55296  2147483648  9007199254740993  9223372036854775807  (-9223372036854775807 - 1)
  0.0  -0.0  0.5  -2.5  1e15  1e-7  5e-324  1.7e308  -1.7e308  123456.789  parsejson('1e999')  parseyaml('.nan')
  parsejson('123456789012345678901234567890')  true  false  undef  default
  ''  ' '  'a'  'Z'  'a b'  '10'  '-0x1F'  '1.5e3'  '1e999'  '99999999999999999999'  'é😀'  "a\n b\n"  "\u0000"  '%'  '\\'  '('
  '__proto__'  'constructor'  'a.0.b'  '1.2.3'  '10.0.0.1/8'  '::1'  '/a/b.c'  'http://a/b?c'  '{"a":1}'  'sha-512'  'UTC'
  []  [1]  [1,'a',undef]  ['b','a']  [[1,2],[3,4]]  [[],{}]  [1.5,[2,[3]]]  [{'a'=>1},{'b'=>[]}]  [undef]
  {}  {'a'=>1}  {'a'=>{'b'=>[1,{}]}}  {1=>2,undef=>undef}  {[1]=>{}}  {''=>''}  {'__proto__'=>'constructor'}
  /a/  /(a)|(b)/  /^/  Integer  String  Any  Integer[1,3]  Array[String]  Struct[{'a'=>Any}]  Timestamp  File['a']
  Sensitive('s')  Sensitive([1])  SemVer('1.2.3-a')  SemVerRange('>=1.0.0')  Binary('/w==')  Binary('')  URI('a:b')
  Timespan(0)  Timespan(-90061.5)  Timespan(9223372036854775807)  Timestamp(0)  Timestamp(-99999999999.5)
  Timestamp(9223372036854775807)  Deferred('f',[1])  Error('e')  [1,2].reverse_each
`);

/** One of `VALUES`, or a collection of them. */
export function anyValue(dice: Dice, depth = 2): string {
  if (depth === 0 || dice.chance(0.75)) return dice.pick(VALUES);
  const inner = (): string => anyValue(dice, depth - 1);
  if (dice.chance(0.5)) return `[${dice.some(3, inner).join(', ')}]`;
  return `{${dice.some(3, () => `${dice.pick(["'a'", "'b c'", inner()])} => ${inner()}`).join(', ')}}`;
}

export function quoted(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}

// Low limits keep cases short, and leave the watchdog to find only work that no limit stops.
const epp = createEpp({
  modulepath: [FIXTURE_MODULES],
  factsdir: FIXTURE_FACTS,
  limits: { steps: 200_000, milliseconds: 1000, stringLength: 500_000, collectionSize: 100_000 },
});

export function checkExpression(expression: string): boolean {
  return inspect(epp.render({ source: `<%= ${expression} %>`, node: 'web01.example.com' }).diagnostics);
}

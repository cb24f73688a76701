import { isDeepStrictEqual } from 'node:util';
import { readJson, readJsonLazily } from '../../../lib/formats/json/read.ts';
import { readYaml } from '../../../lib/formats/yaml/read.ts';
import { shapeOf } from '../../../test/formats/support.ts';
import { type Dice, words } from '../dice.ts';
import { mutate } from '../mutate.ts';
import { sampleFiles } from '../samples.ts';
import { attempt, Finding, type Target } from '../target.ts';

const SCALARS = words(String.raw`
  0  -0  1  -12  0.5  2.0  1e3  1E-400  1e999  9007199254740993  -9223372036854775809  true  false  null
  ""  "a"  "b"  "\u0061"  "__proto__"  "10"  "\n\"\\\/"  "\ud83d\ude00"  "\x"  "é"  "a rather longer string"
`);
const KEYS = SCALARS.filter((scalar) => scalar.startsWith('"'));
const JSON_TOKENS = words(String.raw`{  }  [  ]  ,  :  "  \  \u  \ud800  /*  */  //  -  +  .  e  {"a":  NaN`);
const YAML_TOKENS = [
  ...words(`
    &a  *a  &b  *b  <<  !  !!str  !!int  !!float  !!bool  !!null  !!binary  !!set  !!omap  !!map  !!seq  !!timestamp
    !ruby/object:A  !ruby/sym  |  >-  |+2  '  #  ~  0x_  0x1F  0b1  0o7  017  1_0  1,0  1:30  1:30.5  .inf  .nan  -.  1.e+3
    2020-02-30  2001-12-14 21:59:43.10 -5  :a  yes  %YAML 1.1  %TAG  ---  ...
  `).flatMap((token) => [token, `${token} `]),
  ...['\n', '\n  ', '- ', '? ', ': ', '\n---\n', '\n<<: *a\n'],
  ...JSON_TOKENS,
];
const YAML_SHARE = 0.3;

function json(dice: Dice, depth: number): string {
  if (depth === 0 || dice.chance(0.2)) return dice.pick(SCALARS);
  const comma = dice.pick([',', ',', ', ', ',\r\n\t', ',/**/']);
  if (dice.chance(0.35)) return `[${dice.some(3, () => json(dice, depth - 1)).join(comma)}]`;
  return `{${dice.some(4, () => `${dice.pick(KEYS)}:${json(dice, depth - 1)}`).join(comma)}}`;
}

function yaml(dice: Dice, indent: string): string {
  const scalar = (): string => dice.some(2, () => dice.pick(dice.pick([YAML_TOKENS, SCALARS]))).join(' ');
  if (indent.length > 4 || (indent !== '' && dice.chance(0.6))) return scalar();
  const lead = dice.chance(0.3) ? () => '-' : () => `${dice.pick(['a', 'b', '<<', scalar()])}:`;
  const properties = (): string => dice.pick(['', '', '', '&a ', '&b ']);
  return dice.some(3, () => `\n${indent}${lead()} ${properties()}${yaml(dice, `${indent}  `)}`).join('');
}

/** An input is YAML if it starts with `---`, and otherwise JSON. */
export const data: Target = {
  inputs(dice) {
    const [jsonFiles, yamlFiles] = [sampleFiles('.json'), sampleFiles('.yaml')];
    return () => {
      if (dice.chance(YAML_SHARE)) {
        const text = dice.chance(0.3) ? dice.pick(yamlFiles).replace(/^---/, '') : yaml(dice, '');
        return `---\n${dice.chance(0.3) ? text : mutate(dice, text, YAML_TOKENS, yamlFiles)}`;
      }
      const text = dice.chance(0.1) ? dice.pick(jsonFiles) : json(dice, 1 + dice.below(4));
      return dice.chance(0.2) ? text : mutate(dice, text, JSON_TOKENS, SCALARS);
    };
  },
  check(text) {
    if (text.startsWith('---')) return 'result' in attempt(() => readYaml(text, 'fuzz'));
    const eager = attempt(() => shapeOf(readJson(text, 'fuzz')));
    const lazy = attempt(() => shapeOf(readJsonLazily(text, 'fuzz', Buffer.from(text))));
    if (!isDeepStrictEqual(eager, lazy)) throw new Finding('the eager and lazy readers disagree');
    return 'result' in eager;
  },
};

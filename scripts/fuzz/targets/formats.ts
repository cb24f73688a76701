import { type Dice, words } from '../dice.ts';
import { mutate } from '../mutate.ts';
import { recordedSources } from '../samples.ts';
import type { Target } from '../target.ts';
import { anyValue, checkExpression, quoted } from './rendering.ts';

const LETTERS = [...'aAbBcCdDeEfFgGhHiIjklLmMnNopPQrRsStTuUvVwWxXyYzZ+%'];
const FLAGS = [...' #+-0_^:*<[{(|EO', '::', '1$', '2$', '*2$', '<a>', '{a}', '[a-z]', '[^', '[z-a]'];
const SIZES = ['', '', '', '', '0', '1', '2', '9', '20', '101', '1100', '99999', '4294967296', '*'];
const TOKENS = [...LETTERS, ...FLAGS, '%', '.'];
const TEXTS = words(`
  2020-02-29T12:30:45.123456789 +01:00  1970-01-01  Sat Feb 29 12:30:45 UTC 2020  12/31/99 11:59 PM  366  53 7
  1-02:03:04.5  -10:20  1582979445  0x1F 017 -1.5e3 abc  1e400  0x1.8p3  99999999999999999999  NaN
`);
const ZONES = words("'UTC'  'current'  '+01:00'  '-2359'  '+99:99'  'CET'  'Europe/Oslo'  'Z'  ''  default");
const TYPES = words('Any  Array  Hash  Integer  Float  Numeric  String  Undef  Collection  Type  Binary  Timespan');
const WRITERS = words('to_json  to_json_pretty  to_yaml  to_toml  to_python  to_ruby');
const OPTIONS = words(`
  indentation  line_width  canonical  header  indent  space  space_before  object_nl  array_nl  allow_nan  max_nesting
`);

class FormatCalls {
  readonly #dice: Dice;

  constructor(dice: Dice) {
    this.#dice = dice;
  }

  call(): string {
    const dice = this.#dice;
    const value = (): string => anyValue(dice);
    const time = (): string => `${dice.pick(['Timestamp', 'Timespan'])}(${dice.pick(['1582979445.25', value()])})`;
    const zone = (): string => (dice.chance(0.7) ? '' : `, ${dice.pick(ZONES)}`);
    const options = (): string => `{${dice.some(2, () => `${dice.pick(OPTIONS)} => ${value()}`)}}`;
    return dice.pick([
      () => `sprintf(${this.#format(2)}, ${value()}, ${dice.some(2, value)})`,
      () => `sprintf(${this.#format(1)}, {a => ${value()}})`,
      () => `String(${value()}, ${quoted(this.#directive())})`,
      () => `String(${value()}, ${this.#formatMap(2)})`,
      () => `scanf(${this.#text()}, ${this.#format(3)})`,
      () => `strftime(${time()}, ${this.#format(3)}${zone()})`,
      () => `Timestamp(${this.#text()}, ${dice.chance(0.3) ? 'default' : this.#format(4)}${zone()})`,
      () => `Timespan(${this.#text()}${dice.chance(0.3) ? '' : `, ${this.#format(4)}`})`,
      () => `with(${this.#format(4)}) |$f| { ${dice.pick(['Timestamp', 'Timespan'])}(strftime(${time()}, $f), $f) }`,
      () => `stdlib::${dice.pick(WRITERS)}({${this.#text()} => ${value()}, v => ${this.#text()}})`,
      () => `stdlib::to_yaml([${value()}, ${this.#text()}], ${options()})`,
      () => `stdlib::to_json_pretty([${value()}], ${dice.pick(['true', 'false', 'undef'])}, ${options()})`,
    ])();
  }

  #directive(): string {
    const dice = this.#dice;
    if (dice.chance(0.4)) return `%${dice.pick(LETTERS)}`;
    const precision = dice.chance(0.4) ? `.${dice.pick(SIZES)}` : '';
    return `%${dice.some(2, () => dice.pick(FLAGS)).join('')}${dice.pick(SIZES)}${precision}${dice.pick(LETTERS)}`;
  }

  #format(most: number): string {
    const dice = this.#dice;
    const directives = [this.#directive(), ...dice.some(most - 1, () => this.#directive())];
    return this.#perhapsMutated(directives.join(dice.pick(['', ' ', '-', ':'])));
  }

  #formatMap(depth: number): string {
    const dice = this.#dice;
    const format = (): string => quoted(dice.chance(0.5) ? dice.pick(['%#a', '%#h', '%p']) : this.#directive());
    const detailed = (): string =>
      `{format => ${format()}, separator => ${anyValue(dice)}, string_formats => ${this.#formatMap(depth - 1)}}`;
    return `{${dice.some(3, () => `${dice.pick(TYPES)} => ${depth > 0 && dice.chance(0.3) ? detailed() : format()}`)}}`;
  }

  #text(): string {
    return this.#perhapsMutated(this.#dice.pick(TEXTS));
  }

  #perhapsMutated(text: string): string {
    return quoted(this.#dice.chance(0.35) ? mutate(this.#dice, text, TOKENS, TEXTS) : text);
  }
}

export const formats: Target = {
  inputs(dice) {
    const calls = new FormatCalls(dice);
    const recorded = recordedSources()
      .filter((source) => /sprintf|scanf|strftime|Times|to_(json|yaml|toml)|'%[^p]/.test(source))
      .flatMap((source) => /^<%= ((?:(?!%>).)*) %>$/s.exec(source)?.[1] ?? []);
    return () => (dice.chance(0.2) ? mutate(dice, dice.pick(recorded), TOKENS, recorded) : calls.call());
  },
  check: checkExpression,
};

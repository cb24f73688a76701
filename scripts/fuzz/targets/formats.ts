import { type Dice, words } from '../dice.ts';
import { mutate } from '../mutate.ts';
import { recordedSources } from '../samples.ts';
import type { Target } from '../target.ts';
import { anyValue, checkExpression, quoted, VALUES } from './rendering.ts';

/** What the directives of one family of formats are made of. */
interface Dialect {
  readonly letters: readonly string[];
  readonly flags: readonly string[];
  readonly hasPrecision?: boolean;
}

const PRINTF: Dialect = { letters: [...'aAbBcdeEfgGiopsuxX'], flags: [...' #+-0'], hasPrecision: true };
const STRING: Dialect = { letters: [...'aAbBcCdeEfgGhopstTuxXyY'], flags: [...' #+-0[{<(|'], hasPrecision: true };
const SCANF: Dialect = { letters: [...'acdefgiosuxX', '[a-z]', '[^ ]', '[z-a]', '[[:alpha:]]'], flags: ['', '*'] };
const TIMESTAMP: Dialect = { letters: [...'aAbBcCdDeFgGhHIjklLmMnNpPQrRsStTuUvVwWxXyYzZ+'], flags: [...'-0_^#:EO'] };
const TIMESPAN: Dialect = { letters: [...'DHMSLN'], flags: ['', ...'-0_'] };
const ANY: Dialect = {
  letters: [...PRINTF.letters, ...TIMESTAMP.letters, '%'],
  flags: [...STRING.flags, ...TIMESTAMP.flags, '*', '::', '1$', '2$', '*2$', '<a>', '{a}', '[^'],
  hasPrecision: true,
};
const SIZES = ['', '', '', '', '', '0', '1', '2', '3', '9', '20', '101', '1100', '99999', '4294967296'];
const TOKENS = [...ANY.letters, ...ANY.flags, '.'];
const NUMBERS = VALUES.filter((value) => /^[-(\d]/.test(value));
const DATES = words('2020-02-29T12:30:45.123456789 +01:00  1970-01-01  9999-12-31 23:59:60 UTC  0000-01-01T00:00:00');
const TEXTS = [
  ...DATES,
  ...words(`
    Sat Feb 29 12:30:45 UTC 2020  12/31/99 11:59 PM  366  53 7  1-02:03:04.5  -10:20  1582979445
    0x1F 017 -1.5e3 abc  1e400  0x1.8p3  99999999999999999999  NaN
  `),
];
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
    const value = (): string => (dice.chance(0.5) ? dice.pick(NUMBERS) : anyValue(dice));
    const moment = (): string => dice.pick(['1582979445.25', dice.pick(NUMBERS)]);
    const zone = (): string => (dice.chance(0.7) ? '' : `, ${dice.pick(ZONES)}`);
    const options = (): string => `{${dice.some(2, () => `${dice.pick(OPTIONS)} => ${value()}`)}}`;
    const [time, dialect] = dice.pick([['Timestamp', TIMESTAMP] as const, ['Timespan', TIMESPAN] as const]);
    return dice.pick([
      () => `sprintf(${this.#format(PRINTF, 2)}, ${value()}, ${value()}, ${dice.some(2, value)})`,
      () => `sprintf(${quoted(this.#directive(PRINTF).replace('%', '%<a>'))}, {a => ${value()}})`,
      () => `String(${value()}, ${quoted(this.#directive(STRING))})`,
      () => `String([${value()}, {a => ${value()}}], ${this.#formatMap(2)})`,
      () => `scanf(${this.#text()}, ${this.#format(SCANF, 3)})`,
      () => `strftime(${time}(${moment()}), ${this.#format(dialect, 3)}${zone()})`,
      () => `${time}(${this.#text()}${dice.chance(0.5) ? '' : `, ${this.#format(dialect, 4)}${zone()}`})`,
      () => `Timestamp(${this.#perhapsMutated(dice.pick(DATES))}, default${zone()})`,
      () => `with(${this.#format(dialect, 4)}) |$f| { ${time}(strftime(${time}(${moment()}), $f), $f) }`,
      () => `stdlib::${dice.pick(WRITERS)}({${this.#text()} => ${anyValue(dice)}, v => ${this.#text()}})`,
      () => `stdlib::to_yaml([${anyValue(dice)}, ${this.#text()}], ${options()})`,
      () => `stdlib::to_json_pretty([${anyValue(dice)}], ${dice.pick(['true', 'false', 'undef'])}, ${options()})`,
    ])();
  }

  #directive(intended: Dialect): string {
    const dice = this.#dice;
    const { letters, flags, hasPrecision } = dice.chance(0.1) ? ANY : intended;
    if (dice.chance(0.4)) return `%${dice.pick(letters)}`;
    const precision = hasPrecision && dice.chance(0.4) ? `.${dice.pick(SIZES)}` : '';
    return `%${dice.some(2, () => dice.pick(flags)).join('')}${dice.pick(SIZES)}${precision}${dice.pick(letters)}`;
  }

  #format(dialect: Dialect, most: number): string {
    const dice = this.#dice;
    const directives = [this.#directive(dialect), ...dice.some(most - 1, () => this.#directive(dialect))];
    return this.#perhapsMutated(directives.join(dice.pick(['', ' ', '-', ':'])));
  }

  #formatMap(depth: number): string {
    const dice = this.#dice;
    const format = (): string => quoted(dice.chance(0.5) ? dice.pick(['%#a', '%#h', '%p']) : this.#directive(STRING));
    const detailed = (): string =>
      `{format => ${format()}, separator => ${anyValue(dice)}, string_formats => ${this.#formatMap(depth - 1)}}`;
    return `{${dice.some(3, () => `${dice.pick(TYPES)} => ${depth > 0 && dice.chance(0.3) ? detailed() : format()}`)}}`;
  }

  #text(): string {
    return this.#perhapsMutated(this.#dice.pick(TEXTS));
  }

  #perhapsMutated(text: string): string {
    return quoted(this.#dice.chance(0.25) ? mutate(this.#dice, text, TOKENS, TEXTS) : text);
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

import { CORE_FUNCTIONS, STDLIB_FUNCTIONS } from '../../../lib/builtins/index.ts';
import { createEpp } from '../../../lib/index.ts';
import type { FunctionDeclaration } from '../../../lib/runtime/declaration.ts';
import { type Dice, words } from '../dice.ts';
import { mutate } from '../mutate.ts';
import type { Target } from '../target.ts';
import { anyValue, checkExpression, quoted, VALUES } from './rendering.ts';

const FUNCTIONS = [...CORE_FUNCTIONS, ...STDLIB_FUNCTIONS];
const EXAMPLES = FUNCTIONS.map(({ example }) => example[0]);
const TOKENS = words(String.raw`-  .  ,  :  /  \  %  $  *  (  [  {  "  0  9  a`);
const LITERAL = /'[^']*'|\b\d+\b/g;

class Calls {
  readonly #dice: Dice;
  readonly #epp = createEpp();
  readonly #valuesByType = new Map<string, readonly string[]>();

  constructor(dice: Dice) {
    this.#dice = dice;
  }

  /** Mostly with arguments that the signature takes, so that the body runs. */
  bySignature({ name, overloads }: FunctionDeclaration): string {
    const dice = this.#dice;
    const { parameters = [], block } = dice.pick(overloads) ?? {};
    const args = parameters.flatMap((parameter) => {
      const argument = (): string =>
        dice.chance(0.15) ? anyValue(dice) : dice.pick(this.#valuesOf(parameter.replace(/ \S+$/, '')));
      if (parameter.includes('...')) return dice.some(3, argument);
      return parameter.endsWith('?') ? dice.some(1, argument) : [argument()];
    });
    if (!block || (block.optional && dice.chance(0.5))) return `${name}(${args})`;
    const variables = ['$a', '$b', '$c'].slice(0, dice.pick(block.arity));
    return `${name}(${args}) |${variables}| { ${dice.pick([...variables, anyValue(dice), 'next()', 'break()'])} }`;
  }

  /** The example knows what its strings must look like, so near misses come from it. */
  byExample({ example }: FunctionDeclaration): string {
    const dice = this.#dice;
    return example[0].replace(LITERAL, (literal) => {
      if (dice.chance(0.5)) return literal;
      if (dice.chance(0.4) || !literal.startsWith("'")) return anyValue(dice);
      return quoted(mutate(dice, literal.slice(1, -1), TOKENS, EXAMPLES));
    });
  }

  #valuesOf(type: string): readonly string[] {
    let values = this.#valuesByType.get(type);
    if (!values) {
      const fitting = VALUES.filter(
        (it) => this.#epp.render({ source: `<%= (${it}) =~ ${type} %>` }).output === 'true',
      );
      values = fitting.length > 0 ? fitting : VALUES;
      this.#valuesByType.set(type, values);
    }
    return values;
  }
}

const CONSTRUCTED = words(`
  Integer  Float  Numeric  Boolean  String  Array  Hash  Tuple  Struct  Binary  Regexp  SemVer  SemVerRange  Timespan
  Timestamp  Type  URI  Error  Deferred  Sensitive
`);

export const functions: Target = {
  inputs(dice) {
    const calls = new Calls(dice);
    return () => {
      if (dice.chance(0.08)) return `${dice.pick(CONSTRUCTED)}(${dice.some(3, () => anyValue(dice))})`;
      return dice.chance(0.7) ? calls.bySignature(dice.pick(FUNCTIONS)) : calls.byExample(dice.pick(FUNCTIONS));
    };
  },
  check: checkExpression,
};

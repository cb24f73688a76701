// Random templates that exercise evaluation: operators, conditionals, lambdas, types and every core function.
import { CORE_FUNCTIONS } from '../../lib/builtins/index.ts';
import { createEpp } from '../../lib/index.ts';
import type { FunctionDeclaration } from '../../lib/runtime/declaration.ts';
import { Signature } from '../../lib/runtime/signature.ts';

const words = (text: string): string[] => text.trim().split(/\s{2,}|\n\s*/);

const VALUES = words(String.raw`
  0  1  2  -1  3  7  10  255  -42
  0.0  1.0  -2.5  0.1  1e15  1e-5  123456.789  2.5  true  false  undef  default
  ''  'a'  'A'  'abc'  'Hello World'  ' pad '  '10'  '0x1F'  '1.5'  '017'  'a,b,,c'  'é'  'ÉCOLE'  'a😀b'  'ß'
  "tab\there"  "line\n"  'it\'s'  'back\\slash'  '1.2.10'  '1.2.9-rc1'  'a.b'  'yes'  '%s'  '%05d'  '%.2f'  '%p'  '%-8s|'
  []  [1]  [1,2,3]  [3,1,2,1]  ['b','a','B']  [1,'a',undef]  [[1,2],[3,4]]  [1,[2,[3]]]  [1.5,1]  ['k','v']  [['k','v']]
  {}  {'a'=>1}  {'b'=>2,'a'=>1}  {'a'=>{'b'=>[1,2]}}  {1=>'x',2=>undef}  {'a'=>'A','10'=>1.0}
  /a/  /(l+)(x)?/  /^\s*/  /\d+/  /,/  /(?i)h/  /./
  Integer  String  Numeric  Any  Data  Array  Hash  Boolean  Float  Undef  Integer[1,3]  String[1]  Array[Integer]
  Optional[String]  Enum['a','b']  Variant[Integer,String]  Hash[String,Integer]  Struct[{'a'=>Integer}]
  Tuple[Integer,String]  Pattern[/a/]  NotUndef  Scalar  Type[Integer]  Collection[1,2]
  Sensitive('s')  SemVer('1.2.3')  Timespan(90)  Timestamp('2020-02-29T12:30:45')  Binary('YWJj')
`);
/** Kept out of other places: as a shift, a width or a count, one would take all of Puppet's memory. */
const LARGE = words('4294967296  9007199254740991  -9007199254740993  9223372036854775807  3  -7  0.5');
const OPERATORS = words('+  -  *  /  %  <<  >>  ==  !=  <  <=  >  >=  =~  !~  in  and  or');

/** Their results depend on the machine, the clock or a catalog, or they only jump or fail. Puppet 7 lacks scanf's gem. */
const LEFT_OUT =
  /^(next|break|return|fail|.*epp|.*file|find_template|module_directory|.*template|generate|import|scanf|run_.*|apply_prep|get_targets?)$/;

export class ExpressionGenerator {
  readonly #random: () => number;
  readonly #functions: readonly FunctionDeclaration[];
  readonly #valuesByType = new Map<string, string[]>();
  readonly #epp = createEpp();

  constructor(random: () => number, functions: readonly FunctionDeclaration[] = CORE_FUNCTIONS) {
    this.#random = random;
    this.#functions = functions.filter(({ name }) => !LEFT_OUT.test(name));
  }

  template(): string {
    if (this.#random() < 0.02) {
      return `<%= ${this.#pick(LARGE)} ${this.#pick(['+', '-', '*', '/', '%', '<', '=='])} ${this.#pick(LARGE)} %>`;
    }
    const depth = this.#pick([1, 1, 1, 2, 2, 3]);
    return this.#pick([
      () => `<%= String((${this.#expression(depth, [])}), '%p') %>`,
      () => `<%= String((${this.#call(depth, [])}), '%p') %>`,
      () => `<%= ${this.#call(1, [])} %>`,
      () => `<% $v = ${this.#expression(depth, [])} %><%= $v %>|<%= "\${${this.#expression(1, ['$v'])}}" %>`,
      () => `<%| ${this.#valueOf('Type')} $p = ${this.#pick(VALUES)} |%><%= ${this.#expression(1, ['$p'])} %>`,
    ])();
  }

  #expression(depth: number, variables: readonly string[]): string {
    if (depth <= 0) return this.#pick(variables.length > 0 && this.#random() < 0.6 ? variables : VALUES);
    const part = (): string => this.#expression(depth - 1 - Math.floor(this.#random() * 2), variables);
    const operation = (): string => `(${part()} ${this.#pick(OPERATORS)} ${part()})`;
    return this.#pick([
      operation,
      operation,
      operation,
      () => this.#call(depth, variables),
      () => this.#call(depth, variables),
      () => `(${this.#pick(['!', '-'])}(${part()}))`,
      () => `(${part()})[${this.#random() < 0.6 ? part() : `${this.#valueOf('Integer')}, ${part()}`}]`,
      () => `[${part()}, *${part()}]`,
      () => `{${part()} => ${part()}}`,
      () => `"<\${[${part()}][0]}>"`,
      () => `(if ${part()} { ${part()} } elsif ${part()} { $0 } else { ${part()} })`,
      () => `(case ${part()} { ${part()}, ${part()}: { [$0, $1] } default: { ${part()} } })`,
      () => `(${part()} ? { ${part()} => 'first', ${part()} => 'second' })`,
      () => `${this.#valueOf('Type')}(${part()})`,
    ])();
  }

  /** Mostly a call that one of the function's signatures accepts, since those say the most. */
  #call(depth: number, variables: readonly string[]): string {
    const { name, overloads } = this.#pick(this.#functions);
    const { parameters, minimum, maximum, overload } = new Signature(this.#pick(overloads));
    const count = minimum + Math.floor(this.#random() * (Math.min(maximum, minimum + 3) - minimum + 1));
    const args = Array.from({ length: count }, (_, index) => {
      const type = parameters[Math.min(index, parameters.length - 1)].type.toText().split(' = ')[0];
      return this.#random() < 0.85 ? this.#valueOf(type) : this.#expression(depth - 1, variables);
    });
    if (!overload.block || (overload.block.optional && this.#random() < 0.5)) return `${name}(${args.join(', ')})`;
    const names = ['$a', '$b', '$c'].slice(0, this.#pick(overload.block.arity.slice(0, 3)));
    return `${name}(${args.join(', ')}) |${names.join(', ')}| { ${this.#expression(depth - 1, names)} }`;
  }

  #valueOf(type: string): string {
    let fitting = this.#valuesByType.get(type);
    if (!fitting) {
      const listed = [...type.matchAll(/'\w+'/g)].map(([word]) => word);
      const fits = (value: string): boolean =>
        this.#epp.render({ source: `<%= (${value}) =~ ${type} %>` }).output === 'true';
      fitting = [...VALUES, ...listed].filter(fits);
      this.#valuesByType.set(type, fitting);
    }
    return this.#pick(fitting.length > 0 ? fitting : VALUES);
  }

  #pick<Item>(items: readonly Item[]): Item {
    return items[Math.floor(this.#random() * items.length)];
  }
}

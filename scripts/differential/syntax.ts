// Generates templates that stress the lexer and the parser. About half of them are invalid, on purpose.

type Tokens = string[];

const words = (text: string): string[] => text.split(' ');

const PRELUDE = "<% $a = 6 $b = 'two' $l = [1, 2, 3] $h = {k => 4} -%>\n";
const TEXTS = [
  '',
  ' ',
  '  ',
  '\t',
  '\n',
  '\n',
  '\r\n',
  '\r',
  ' \n',
  '\n\n',
  '\u00a0',
  '\f',
  ...words('x é 😀 % < > - # \\ $a'),
];
const ESCAPED_TAGS = words('<%% %%> %> -%> <%%= <%%- <%%# %%%> <<% -%%>');
const OPENERS = words('<% <% <%- <%- <%= <%# <%#- <%-# <%-= <%=-');
const CLOSERS = words('%> %> %> -%> -%> -%> %%> --%> =%>');
const TAG_BODIES = [
  '',
  ' ',
  '\n',
  ' 1 ',
  '$a',
  ' $b ',
  ' notice 1 ',
  ' # c ',
  ' # c\n',
  ' /* %> */ ',
  " '%>' ",
  '-',
  '%',
  ' |$p = 1| ',
];
const GAPS = ['', '', '', '\n', '\r\n', '\t', '  ', ' # c\n', '/* c */', '\u00a0', '\u2003', '\n ', '%><%', '-%>\n<%-'];
const NUMBERS = words('0 1 2 7 10 010 0x1F 0XaB 1.5 0.5 1e2 1E-2 2.0e3 00 9223372036854775807');
const ODD_NUMBERS = words(
  '08 0x 0xg 1. .5 1e 1e+2 1_0 01.5 0e1 00.5 0.0e0 1.e2 1.2.3 1a 0b1 1e400 1e-400 9223372036854775808 0x1.5 1e2.5',
);
const VARIABLES = words('$a $a $b $l $h $::a $0');
const ODD_VARIABLES = words('$ $A $_ $_a $01 $1a $a::b $a:: $:: $::A $a::_b $_a::b $a-b $é $0x1');
const BARE_WORDS = words('true false undef default abc a_b a-b a::b ::a _a Integer String a- a--b');
const KEYWORDS = words(
  'and or in if elsif else unless case class define node inherits function type attr private import plan apply A::b a::B',
);
const OPERATORS = words('+ - * / / % << >> == != < <= > >= =~ !~ in and or');
const MARKS = words(
  '( ) [ ] { } , ; : . ? | => = += -= +> -> ~> <- <~ <| |> <<| |>> @ @@ ! * ~ & ^ \\ :: \' " # /* */ %> <% <%=',
);
const PATTERNS = [
  'a',
  'tw',
  '^t.o$',
  '\\/',
  '\\\\',
  '[/]',
  ' ',
  '',
  '\\d+',
  '(t)(w)',
  '%>',
  '#',
  'a\nb',
  '+a',
  '[z-a]',
  '(',
  '[',
  ')',
];
const STRING_PARTS = [
  ...words(
    'a é \\ \\\\ \\n \\t \\s \\r \\q \\$ \\\' \\" \\u00e9 \\u{1F600} \\u12 \\u{} \\0 $ $$ { } %> <% # :: - . [0] /*',
  ),
  ...words('$a $b $::a $a:: $l[0] $1 $é $_ $A'),
  ...[' ', '  ', '\t', '\n', '\n  ', '\r\n', '\\\n', '\\\r\n'],
];
const EMBEDDED = [
  ...words(
    'a b l[0] h[k] b.upcase ::a $a 0 1 010 0x1 1.5 a+1 a-1 if true undef default A _a (a) -a l[0][0] size(l) b.size+1',
  ),
  ...[
    '',
    ' a ',
    'a + 1',
    'l [0]',
    'l[0] + 1',
    'a ? { 6 => 1, default => 2 }',
    'a /* c */',
    'a # c\n',
    'b .upcase',
    'a;',
    '$a $b',
  ],
];
const HEREDOC_FLAGS = ['', '', '', '', ...words('/ /t /n$ /L /Lsu /tt /x :json :text :a+b :x'), ' : text / t '];
const HEREDOC_ENDS = ['', '', '  ', '| ', '  | ', '  |-', '-', ' - ', '\t|', '    | - ', '-|', 'x ', '||'];
const STATEMENT_FUNCTIONS = words('notice notice notice info debug warning size');

/** `random` gives numbers from 0 up to 1. The same numbers give the same template. */
export function syntaxCase(random: () => number): string {
  return new Generator(random).template();
}

class Generator {
  readonly #random: () => number;
  #variables = 0;

  constructor(random: () => number) {
    this.#random = random;
  }

  template(): string {
    const body = this.#oneOf<string>(
      () => this.#tags(),
      () => this.#heredoc(),
      () => `<%= ${this.#string(2)} %>`,
      () => this.#join(['<%=', ...this.#expression(3), '%>']),
      () => this.#join(['<%=', ...this.#mutate(this.#expression(2)), '%>']),
      () => this.#join(['<%', ...this.#statements(2), '%>']),
      () => this.#join(['<%', ...this.#mutate(this.#statements(2)), '%>']),
    );
    const ending = this.#pick(['', '\n', 'z']);
    const text = this.#oneOf<string>(
      () => PRELUDE + body,
      () => PRELUDE + body,
      () => (this.#chance(0.5) ? this.#header() : '') + PRELUDE + body,
      () => (body.includes('$') ? PRELUDE + body : body),
    );
    return this.#chance(0.05) ? (text + ending).replaceAll('\n', '\r\n') : text + ending;
  }

  #chance(odds: number): boolean {
    return this.#random() < odds;
  }

  #below(limit: number): number {
    return Math.floor(this.#random() * limit);
  }

  #pick<Item>(items: readonly Item[]): Item {
    return items[this.#below(items.length)];
  }

  #oneOf<Item>(...makers: (() => Item)[]): Item {
    return this.#pick(makers)();
  }

  #upTo<Item>(most: number, make: () => Item): Item[] {
    return Array.from({ length: this.#below(most + 1) }, make);
  }

  #join(tokens: Tokens): string {
    const odds = this.#pick([0, 0.1, 0.4]);
    return tokens.reduce((text, token) => {
      // These open an index or a call only when nothing comes before them.
      const usual = token === '[' || token === '(' ? '' : ' ';
      return text + (this.#chance(odds) ? this.#pick(GAPS) : usual) + token;
    });
  }

  #mutate(tokens: Tokens): Tokens {
    const at = this.#below(tokens.length);
    const other = this.#pick(this.#pick([MARKS, MARKS, KEYWORDS, OPERATORS, ODD_NUMBERS, ODD_VARIABLES, tokens]));
    const [removed, added] = this.#pick<[number, Tokens]>([
      [1, []],
      [0, [other]],
      [1, [other]],
    ]);
    return [...tokens.slice(0, at), ...added, ...tokens.slice(at + removed)];
  }

  #text(): string {
    return this.#upTo(3, () => this.#pick(this.#chance(0.15) ? ESCAPED_TAGS : TEXTS)).join('');
  }

  #tags(): string {
    const tag = (): string =>
      this.#oneOf(
        () => this.#pick(OPENERS) + this.#pick(TAG_BODIES) + this.#pick(CLOSERS),
        () => `<%= $a ${this.#pick(['%>', '-%>'])}`,
        () => `${this.#pick(['<%', '<%-', '<%#', '<%#-'])} ${this.#pick(['%>', '-%>'])}`,
      );
    return this.#text() + tag() + this.#upTo(3, () => this.#text() + tag()).join('') + this.#text();
  }

  #header(): string {
    const type = (): Tokens => this.#pick([[], ['Any'], ['Optional', '[', 'Data', ']']]);
    const list = ['|', ...this.#list(() => [...type(), this.#pick(['$p', '$q', '$r']), '=', ...this.#atom()]), '|'];
    const before = this.#pick(['', '', '', ' ', '\n', '<%# c -%>\n', '<%# c %>', '<% # c\n%>', '<% %>']);
    return (
      before + this.#join([this.#pick(['<%', '<%-']), ...(this.#chance(0.3) ? this.#mutate(list) : list), '-%>\n'])
    );
  }

  #content(depth: number): string {
    const embedded = (): string =>
      depth > 0 && this.#chance(0.3) ? this.#join(this.#expression(depth - 1)) : this.#pick(EMBEDDED);
    return this.#upTo(5, () => (this.#chance(0.2) ? `\${${embedded()}}` : this.#pick(STRING_PARTS))).join('');
  }

  #string(depth: number): string {
    const quote = this.#pick(['"', '"', "'"]);
    return quote + this.#content(depth) + quote;
  }

  #heredoc(): string {
    const tags = this.#pick([['E'], ['END'], ['E'], ['a b'], ['E', 'F']]);
    const openers = tags.map(
      (tag) => `@(${this.#pick([tag, `"${tag}"`, `"${tag}"`, ` ${tag} `])}${this.#pick(HEREDOC_FLAGS)})`,
    );
    const line = (): string => `${this.#pick(['', ' ', '  ', '    ', '\t'])}${this.#content(1)}\n`;
    const texts = tags.map(
      (tag) => `${this.#upTo(3, line).join('')}${this.#pick(HEREDOC_ENDS)}${tag}${this.#pick(['', '', ' '])}\n`,
    );
    const value = tags.length > 1 ? `[${openers.join(', ')}]` : openers[0];
    const [before, after] = this.#pick([
      ['', '%>'],
      ['', ' -%>'],
      [' %>', ''],
      [' -%>', 'y'],
      [' # c', '%>'],
      ['.size', '%>'],
      [' %>x<%= 1', '%>'],
    ]);
    return `<%= ${value}${before}\n${texts.join('')}${after}`;
  }

  #list(item: () => Tokens): Tokens {
    const tokens = this.#upTo(3, () => [...item(), ',']).flat();
    return this.#chance(0.8) ? tokens.slice(0, -1) : tokens;
  }

  #atom(): Tokens {
    const atom = this.#oneOf(
      () => this.#pick(this.#chance(0.07) ? ODD_NUMBERS : NUMBERS),
      () => this.#pick(NUMBERS),
      () => this.#pick(this.#chance(0.05) ? ODD_VARIABLES : VARIABLES),
      () => this.#pick(this.#chance(0.05) ? KEYWORDS : BARE_WORDS),
      () => (this.#chance(0.5) ? this.#string(0) : `/${this.#pick(PATTERNS)}/`),
    );
    return [atom];
  }

  #expression(depth: number): Tokens {
    if (depth === 0 || this.#chance(0.25)) return this.#atom();
    const inner = (): Tokens => this.#expression(depth - 1);
    const entry = (): Tokens => [...inner(), '=>', ...inner()];
    return this.#oneOf<Tokens>(
      () => [...inner(), this.#pick(OPERATORS), ...inner()],
      () => [this.#pick(NUMBERS), this.#pick(OPERATORS), '$a', this.#pick(OPERATORS), this.#pick(NUMBERS)],
      () => [this.#pick(['-', '!', '*']), ...inner()],
      () => [' (', ...inner(), ')'],
      () => [' [', ...this.#list(this.#chance(0.2) ? entry : inner), ']'],
      () => ['{', ...this.#list(entry), '}'],
      () => [...this.#pick([['$l'], ['$h'], inner()]), '[', ...inner(), ']'],
      () => [this.#pick(['String', 'type', 'empty']), '(', ...inner(), ')'],
      () => [...inner(), '.', this.#pick(['size', 'type', 'empty', 'flatten'])],
      () => ['$l', '.', 'map', '|', '$x', '|', '{', ...inner(), '}'],
      () => [...inner(), '?', '{', ...entry(), ',', 'default', '=>', ...inner(), '}'],
      () => ['if', ...inner(), '{', ...inner(), '}', 'else', '{', ...inner(), '}'],
    );
  }

  #statements(depth: number): Tokens {
    const separator = this.#pick([[], [], ['\n'], [';']]);
    return [...this.#statement(depth), ...this.#upTo(2, () => [...separator, ...this.#statement(depth)]).flat()];
  }

  #statement(depth: number): Tokens {
    const value = (): Tokens => this.#expression(this.#below(2));
    const output = (): Tokens => [
      `${this.#pick(['%>', '-%>'])}${this.#pick(['t', ' t\n', '\n', '<%= $a %>'])}${this.#pick(['<%', '<%-'])}`,
    ];
    const simple = [
      output,
      () => [`$v${this.#variables++}`, '=', ...value()],
      () => [this.#pick(STATEMENT_FUNCTIONS), ...value(), ...(this.#chance(0.2) ? [',', ...value()] : [])],
      () => ['notice', '(', ...this.#list(value), ')'],
    ];
    if (depth === 0) return this.#oneOf(...simple);
    const block = (): Tokens => ['{', ...(this.#chance(0.1) ? [] : this.#statements(depth - 1)), '}'];
    return this.#oneOf<Tokens>(
      ...simple,
      () => [this.#pick(['if', 'unless']), ...value(), ...block(), ...(this.#chance(0.5) ? ['else', ...block()] : [])],
      () => ['if', ...value(), ...block(), 'elsif', ...value(), ...block()],
      () => ['case', ...value(), '{', ...value(), ':', ...block(), 'default', ':', ...block(), '}'],
      () => [
        '$l',
        '.',
        'each',
        '|',
        ...this.#pick([['$x'], ['$i', ',', 'Integer', '$x'], ['*', '$x']]),
        '|',
        ...block(),
      ],
    );
  }
}

// Templates at random, with little regard for whether they are valid Ruby.

const words = (text) => text.trim().split(/\s+/);

const VARIABLES = words(`@text @blank @spaced @accented @digits @count @negative @ratio @huge @yes @no @nothing
  @list @list @numbers @nested @none @hash @hash @rows @missing @secret @fallback a b`);
const LITERALS = [
  ...words(String.raw`0 1 2 -1 -2 5 30 0.5 1.25 nil true false :undef 'a' 'b' ',' '' "\n" '\\0\\1' 'a\b' "#x" '%s' '%3d%%'
    /a/ /^\w+/ /(b)|$/ /A/i /,\s*/ [] {} (1..2) (0...-1) (-2..9) String Array Hash Integer Numeric`),
  "' '",
  '%w[b a]',
];
const PLAIN =
  words(`any? capitalize ceil chars chomp class compact count downcase dup empty? first flatten floor inspect join keys
  last length max min nil? reverse round size sort split strip to_a to_f to_i to_s uniq upcase values`);
const UNARY = words(`end_with? fetch has_key? include? index is_a? join key? ljust match? merge push rjust split
  start_with?`);
const LOOPS = words(`all? any? collect count each each_key each_pair each_value each_with_index find map reject select
  sort_by`);
const OPERATORS = words('+ - * / % == != === < <= > >= <=> =~ !~ && || << and or .. = += ||=');
const PARAMETERS = ['', '|a|', '|a|', '|a, b|', '|(a, b), c|', '|_, b|', '|(a, b)|', '|c|'];
const TEXTS = ['', '', 'x', ' ', '\n', '\n  ', ' \t', 'é\n', '\r\n', '<%%', '%%>', '-%>', '\n\n', '"#{a}\\'];
const NOISE = [...words(`( ) [ ] { } , ; . ? : ! - * / % & | # ' " do end then not next if = @ <`), ' ', '\n'];

export function randomErb(seed) {
  let state = seed;
  const below = (count) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
  const pick = (choices) => choices[below(choices.length)];
  const gap = () => pick([' ', ' ', ' ', '']);
  const atom = () => pick(below(2) ? VARIABLES : LITERALS);

  function expression(depth) {
    if (depth === 0) return atom();
    const inner = () => expression(below(depth));
    const receiver = () => (below(2) ? pick(VARIABLES) : inner());
    return pick([
      () => `${receiver()}${pick(['.', '.', '&.', '\n.'])}${pick(PLAIN)}`,
      () => `${receiver()}.${pick(PLAIN)}`,
      () => `${receiver()}.${pick(UNARY)}(${inner()})`,
      () => `${receiver()}.${pick(UNARY)}${gap()}${inner()}`,
      () => `${receiver()}.${pick(['sub', 'gsub', 'fetch'])}(${atom()}, ${atom()})`,
      () => `${receiver()}.${pick(LOOPS)} { ${pick(PARAMETERS)} ${inner()} }`,
      () => `${receiver()}.${pick(LOOPS)} do ${pick(PARAMETERS)} next if ${inner()}; [a, b] end`,
      () => `${receiver()}.${pick(LOOPS)}(&:${pick(PLAIN)})`,
      () => `${receiver()}[${inner()}${pick(['', '', `, ${atom()}`])}]`,
      () => `${inner()}${gap()}${pick(OPERATORS)}${gap()}${inner()}`,
      () => `${inner()} ${pick(OPERATORS)} ${inner()} ${pick(OPERATORS)} ${inner()}`,
      () => `${inner()}${gap()}?${gap()}${inner()}${gap()}:${gap()}${inner()}`,
      () => `${pick(['!', '! ', 'not ', 'defined? ', 'a = ', 'a, b = '])}${inner()}`,
      () => `${pick(['', '', 'Array', 'Integer', 'defined?'])}(${inner()})`,
      () => `[${inner()}, ${inner()}]`,
      () => `{${inner()} => ${inner()}}`,
      () => `"<#{${inner()}}>"`,
      () => `case ${inner()} when ${atom()}, ${atom()} then 1 else 2 end`,
    ])();
  }

  const tag = (code, kind = pick(['', '-'])) =>
    `${pick(TEXTS)}<%${kind} ${code}${gap()}${pick(['', '-'])}%>${pick(TEXTS)}`;

  function part(depth) {
    const inner = () => (depth > 0 ? part(depth - 1) : tag('[a, b]', '='));
    return pick([
      () => tag(expression(2), '='),
      () => tag(expression(1), '=') + inner(),
      () => tag(pick(['# note', '# note\n', 'b = 1 # note', 'next', '', '\r\n']), pick(['', '-', '#'])) + inner(),
      () => tag(`${pick(['if', 'unless'])} ${expression(1)}`) + inner() + tag('else') + inner() + tag('end'),
      () => tag(`${pick(VARIABLES)}.${pick(LOOPS)} do ${pick(PARAMETERS)}`) + inner() + tag('end'),
      () => tag(`for ${pick(['a', 'a, b'])} in ${pick(VARIABLES)}`) + inner() + tag('end') + inner(),
    ])();
  }

  function damaged(text) {
    const at = below(text.length);
    return text.slice(0, at) + pick(['', pick(NOISE)]) + text.slice(at + below(2));
  }

  return () => {
    const body = below(2) ? `<%= ${expression(1 + below(3))} %>` : part(2);
    return `<% a = [1]; b = 'b' %>${below(5) ? body : damaged(body)}`;
  };
}

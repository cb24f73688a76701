export type Language = 'EPP' | 'ERB';

const STRING_OR_COMMENT = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|#.*|\/\*[\s\S]*?\*\//g;
const PARAMETER_LIST = /^-?\s*\|/;
/** Ruby's own global variables have capitals, digits or punctuation, but for its streams. */
const PUPPET_VARIABLE = /(?<!\\)\$(?!std(?:in|out|err)\b)(?:::)?[a-z]/;
const RUBY = /(?<![\w@])@[a-z_]\w*(?![\w:]|\s*\{)|(?<![\w$:])scope[.[]|\bdo\s*\||^-?\s*end\s*-?$/;

/** The code in each tag, without strings and comments. */
function codeIn(text: string): string[] {
  return text
    .split('<%')
    .slice(1)
    .filter((piece) => !/^[%#]/.test(piece))
    .map((piece) => piece.split('%>', 1)[0].replace(STRING_OR_COMMENT, ''));
}

/** By the code in its tags, since Puppet goes by the function alone. Undefined for a text that could be either. */
export function languageOf(text: string): Language | undefined {
  const code = codeIn(text);
  if (PARAMETER_LIST.test(code[0] ?? '')) return 'EPP';
  const isPuppet = code.some((each) => PUPPET_VARIABLE.test(each));
  const isRuby = code.some((each) => RUBY.test(each));
  if (isPuppet === isRuby) return undefined;
  return isPuppet ? 'EPP' : 'ERB';
}

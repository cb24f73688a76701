import { decline } from './decline.ts';

/** In a script, these stand for the calls that write the output. TEXT is followed by its position in `texts`. */
export const [TEXT, INSERT, INSERTED, FINISH] = ['\x01', '\x02', '\x03', '\x04'];

const OPENING = /<%[-%=#]?/g;
const CLOSING = /[-%]?%>/g;
const CONTROL = /[\0-\x08\x0b-\x1f\x7f]/;
const MAGIC_COMMENT = /^<%#[^\n]*(?:coding|frozen.string)/i;

export interface Script {
  readonly code: string;
  readonly texts: readonly string[];
}

/**
 * A template as one piece of Ruby, with trim mode `-`. Lines end where they do in what ERB makes, since that decides
 * how much a `#` in a tag hides, and whether an expression goes on in the next tag.
 */
export function scan(template: string): Script {
  if (MAGIC_COMMENT.test(template)) decline('a magic comment');
  const texts: string[] = [];
  let [code, separator, text, at] = ['', '; ', '', 0];

  const add = (piece: string): void => {
    code += separator + piece;
    separator = '; ';
  };
  const endLine = (): void => {
    code += '\n';
    separator = '';
  };
  const addText = (): void => {
    if (text !== '') add(`${TEXT}${texts.push(text) - 1}${text.includes('\n') ? '\n' : ''}`);
    text = '';
  };

  for (let opening = find(OPENING, template, at); opening; opening = find(OPENING, template, at)) {
    const [tag] = opening;
    const before = template.slice(at, opening.index);
    text += tag === '<%-' ? withoutIndent(before) : before;
    at = opening.index + tag.length;
    if (tag !== '<%%' || before === '\n') addText();
    if (tag === '<%%') {
      text += '<%';
      continue;
    }
    const closing = find(CLOSING, template, at);
    if (!closing || closing[0] === '%%>') decline('a tag that is open, or has %%>');
    const content = template.slice(at, closing.index).replaceAll('\r\n', '\n');
    at = closing.index + closing[0].length;

    if (tag === '<%#') add(content.replace(/[^\n]+/g, ''));
    else if (CONTROL.test(content)) decline('a control character in code');
    else if (tag === '<%=') add(`${INSERT}(${content})${INSERTED}`);
    else if (!content.endsWith('\n')) add(content);
    else {
      add(content.slice(0, -1));
      endLine();
    }

    if (closing[0] !== '-%>') continue;
    if (template.startsWith('\r\n', at)) at++;
    if (template[at] === '\n' || at === template.length) {
      at++;
      endLine();
    }
  }
  text += template.slice(at);
  addText();
  add(FINISH);
  return { code, texts };
}

function find(pattern: RegExp, text: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  return pattern.exec(text);
}

/** Blanks go if they start a line, or are all that there is since the last tag. */
function withoutIndent(text: string): string {
  let end = text.length;
  while (text[end - 1] === ' ' || text[end - 1] === '\t') end--;
  return end === 0 || text[end - 1] === '\n' ? text.slice(0, end) : text;
}

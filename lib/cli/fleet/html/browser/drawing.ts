import type { Child, PageDocument, PageElement } from './dom.ts';

/** How many items are drawn at first, how many more on each request, and what to call them. */
interface Paging {
  readonly first: number;
  readonly step: number;
  readonly noun: string;
}

export interface Drawing {
  element(tag: string, className: string, ...children: Child[]): PageElement;
  counted(count: number, noun: string): string;
  /** Draws the first of `count` items into `parent`, with a button for more. */
  paged(parent: PageElement, count: number, paging: Paging, draw: (position: number) => PageElement): PageElement;
  /** `text`, with the part from `from` to `to` marked. */
  marked(text: string, from: number, to: number): Child[];
  diffLine(lines: readonly string[], position: number): PageElement;
}

/** Runs in the browser, from its own source text: it may use nothing outside itself but types. */
export function drawing(document: PageDocument): Drawing {
  const LINE_CLASSES: Readonly<Record<string, string>> = { '-': 'old', '+': 'new', '@': 'file', '\\': 'remark' };

  /** Strings become text nodes. Nothing in the page parses markup. */
  const element: Drawing['element'] = (tag, className, ...children) => {
    const made = document.createElement(tag);
    made.className = className;
    made.append(...children);
    return made;
  };

  const counted: Drawing['counted'] = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

  const paged: Drawing['paged'] = (parent, count, { first, step, noun }, draw) => {
    const more = element('button', 'more');
    let drawn = 0;
    const extend = (most: number): PageElement[] => {
      const items = Array.from({ length: Math.min(most, count - drawn) }, () => draw(drawn++));
      more.before(...items);
      const left = count - drawn;
      if (left === 0) more.remove();
      else if (left <= step) more.textContent = `Show ${counted(left, `more ${noun}`)}`;
      else more.textContent = `Show ${step} of ${counted(left, `more ${noun}`)}`;
      return items;
    };
    more.addEventListener('click', () => {
      // The keyboard goes on from the first new item, even when the button has gone.
      const [item] = extend(step);
      item.tabIndex = -1;
      item.focus();
    });
    parent.append(more);
    extend(first);
    return parent;
  };

  const marked: Drawing['marked'] = (text, from, to) =>
    from < to ? [text.slice(0, from), element('mark', '', text.slice(from, to)), text.slice(to)] : [text];

  /** The line that this one replaces or is replaced by, where as many lines are added as removed. */
  const counterpart = (lines: readonly string[], position: number): string | undefined => {
    const runOf = (sign: string, from: number, step: number): number => {
      let length = 0;
      while (lines[from + length * step]?.[0] === sign) length++;
      return length;
    };
    const isOld = lines[position][0] === '-';
    const firstNew = isOld ? position + runOf('-', position, 1) : position + 1 - runOf('+', position, -1);
    const length = runOf('+', firstNew, 1);
    return length === runOf('-', firstNew - 1, -1) ? lines[position + (isOld ? length : -length)] : undefined;
  };

  /** Marks what lies between the words that both lines start and end with. */
  const difference = (text: string, other: string): Child[] => {
    const [own, others] = [text, other].map((line): string[] => line.match(/[\p{L}\p{M}\p{N}]+|./gsu) ?? []);
    const shorter = Math.min(own.length, others.length);
    let [head, tail] = [0, 0];
    while (head < shorter && own[head] === others[head]) head++;
    while (head + tail < shorter && own.at(-1 - tail) === others.at(-1 - tail)) tail++;
    if (head + tail === 0) return [text];
    return marked(text, own.slice(0, head).join('').length, own.slice(0, own.length - tail).join('').length);
  };

  const diffLine: Drawing['diffLine'] = (lines, position) => {
    const line = lines[position];
    const className = LINE_CLASSES[line[0]] ?? '';
    if (className === 'file') return element('div', className, line.replace(/^@@ | @@$/g, ''));
    if (className === 'remark') return element('div', className, line.slice(2));
    const other = counterpart(lines, position);
    const content = other === undefined ? [line.slice(1)] : difference(line.slice(1), other.slice(1));
    return element('div', className, element('span', 'sign', line.slice(0, 1)), element('span', '', ...content));
  };

  return { element, counted, paged, marked, diffLine };
}

import type { Interpolation, Node, Template } from '../ast.ts';

// Our tree and Puppet's differ in which empty texts they keep. No render shows it, but a dump does.

const TRIMMED_ENDING = /-%>(?:[ \t]+\r?\n?|\r\n?|\n)$/;

/** Puppet keeps an empty text when `-%>` trims away the end of the template. */
export function withTrimmedEnding(template: Template): Template {
  const { source, body } = template;
  const end = source.text.length;
  const last = body.at(-1);
  if ((last?.kind === 'render-text' && last.end === end) || !TRIMMED_ENDING.test(source.text)) return template;
  return { ...template, body: [...body, { kind: 'render-text', start: end, end, at: end, text: '' }] };
}

export function nonEmptyParts({ parts }: Interpolation): Node[] {
  return parts.filter((part) => part.kind !== 'string' || part.value !== '');
}

// Ruby's ways to build a string.

import type { Binary, Node, StringLiteral } from '../../../syntax/ast.ts';
import { withoutParentheses } from '../../../syntax/walk.ts';
import { mayBe, mustBe } from '../../analysis/type-kinds.ts';
import type { Analysis, LintContext, Rule } from '../../rule.ts';
import { shown, textOf } from './expression-text.ts';

/** `#{${x}}`, `#{ENV['A']}` and `\#{x}` are left out: they are meant for a program that reads the output. */
const RUBY_INTERPOLATION = /(?<!\\)#\{ *([$@]?)((?:::)?[a-z_][\w:]*)([^{}\n]{0,80})\}/g;

export const rubyInterpolation: Rule = {
  code: 'ruby-interpolation',
  severity: 'warning',
  summary:
    "A double-quoted string or heredoc uses Ruby's `#{…}`. Puppet writes the `#` and the braces into the output.",
  wrong: '<%- | Integer $seconds | -%>\n<%= "-timeout #{$seconds}" %>\n',
  right: '<%- | Integer $seconds | -%>\n<%= "-timeout ${seconds}" %>\n',
  fixes:
    'It turns `#{$name}` into `${name}`. It leaves `#{name}` alone, because that text may be meant for a Ruby ' +
    'program.',
  check(context) {
    const names = new Set([...context.bindings, ...context.nodes('variable')].map(({ name }) => name));
    for (const literal of context.nodes('string')) {
      if (!interpolates(context, literal)) continue;
      // A `$x` inside the braces ends this part of the string, so the match runs on into the next.
      const text = context.source.text.slice(literal.start, literal.end + 200);
      for (const { 0: whole, 1: sigil, 2: name, 3: rest, index } of text.matchAll(RUBY_INTERPOLATION)) {
        if (literal.start + index >= literal.end) break;
        const isSecret = context.source.secret || context.source.secretFrom(literal.start + index) !== '';
        const inner = isSecret ? 'name' : `${/^(\s*$|[.[])/.test(rest) ? '' : '$'}${name}${rest}`;
        const start = literal.start + index;
        const isLoneVariable = sigil === '$' && rest.trim() === '' && /^(::)?\w+(::\w+)*$/.test(name);
        context.report(
          start,
          "Puppet does not interpolate '#{…}', so the '#' and the braces are written out",
          `Write \${${inner.trim()}}.${sigil ? '' : ' If the text is meant as it is, use single quotes.'}`,
          sigil || names.has(name) ? 'warning' : 'notice',
          isLoneVariable ? [{ start, end: start + whole.length, text: `\${${name}}` }] : undefined,
        );
      }
    }
  },
};

function interpolates(analysis: Analysis, literal: StringLiteral): boolean {
  const parent = analysis.parentOf(literal);
  if (parent?.kind === 'heredoc') return /^@\(\s*"/.test(textOf(analysis, parent));
  return parent?.kind === 'interpolation' || analysis.source.text[literal.start] === '"';
}

export const stringAddition: Rule = {
  code: 'string-addition',
  severity: 'error',
  summary:
    '`+` is used on a String. Puppet never joins text with `+`, so the render fails. Under the strict mode of ' +
    'Puppet 8 it fails even when the text is a number.',
  wrong: "<%- | String $command | -%>\n<%= $command + ' -v' %>\n",
  right: '<%- | String $command | -%>\n<%= "${command} -v" %>\n',
  check(context) {
    for (const sum of context.nodes('binary')) {
      if (isSum(sum) && !continuesLeft(context.parentOf(sum), sum)) checkSum(context, sum);
    }
  },
};

function isSum(node: Node | undefined): node is Binary & { operator: '+' } {
  return node?.kind === 'binary' && node.operator === '+';
}

function continuesLeft(parent: Node | undefined, sum: Node): boolean {
  return isSum(parent) && parent.left === sum;
}

function termsOf(node: Node): Node[] {
  return isSum(node) ? [...termsOf(node.left), node.right] : [withoutParentheses(node)];
}

function checkSum(context: LintContext, sum: Binary): void {
  const terms = termsOf(sum);
  const types = terms.map((term) => context.typeOf(term));
  const text = terms.find((_, index) => mayBe(types[index], 'String') && mustBe(types[index], 'String', 'Undef'));
  // An Array takes a String as one more element, and a URI as a path.
  if (!text || mayBe(types[0], 'Array', 'Hash', 'Other')) return;
  if (!types[0] && (types.some((type) => mayBe(type, 'Array')) || !looksLikeJoining(context, sum, terms))) return;
  const hasWords = terms.some((term) => literalParts(term).some((part) => /[^\d\s.+\-a-fx]|^\s+$/i.test(part)));
  if (!hasWords && types.some((type) => mustBe(type, 'Integer', 'Float'))) {
    const hint = `Convert it first: Integer(${shown(context, text)}).`;
    context.report(sum, "Puppet 8 refuses a String in '+', even one that holds a number", hint, 'warning');
    return;
  }
  const hint = `Interpolate: "${terms.map((term) => inQuotes(context, term)).join('')}".`;
  context.report(sum, "'+' adds numbers, and does not join strings", hint, hasWords && types[0] ? 'error' : 'warning');
}

/** With a first term of unknown type, the sum could be an Array that grows. */
function looksLikeJoining(analysis: Analysis, sum: Binary, terms: readonly Node[]): boolean {
  const parent = analysis.parentOf(sum)?.kind;
  if (parent === 'render-expression' || parent === 'embedded') return true;
  return terms.some((term) => /^[\s,:;=.]|\s$/.test(literalParts(term).join('x')));
}

function literalParts(node: Node): string[] {
  if (node.kind === 'string') return [node.value];
  return node.kind === 'interpolation' ? node.parts.flatMap(literalParts) : [];
}

function inQuotes(analysis: Analysis, term: Node): string {
  const text = shown(analysis, term);
  const isLiteral = term.kind === 'string' || term.kind === 'interpolation';
  if (isLiteral && text.startsWith('"')) return text.slice(1, -1);
  if (term.kind === 'string' && text.startsWith("'")) return term.value.replace(/["$\\]/g, '\\$&');
  return `\${${text.replace(/^\$(?=[\w:]+($|[.[]))/, '')}}`;
}

import type { Call, MethodCall, Node, Span, Template } from '../../syntax/ast.ts';
import { parseTemplate } from '../../syntax/parse.ts';
import { Source } from '../../syntax/source.ts';
import { forEachChild } from '../../syntax/walk.ts';
import { budget } from '../../values/budget.ts';
import { partsOf } from '../analysis/calls-and-literals.ts';
import { unlessFaulty } from '../modules.ts';
import type { Analysis } from '../rule.ts';
import { isAskedAbout } from '../rules/names/defined-guards.ts';
import type { Caller } from './callers.ts';
import { type KnownHash, knownHash, knownText, origin } from './known-values.ts';
import type { Language } from './language.ts';

const RENDERERS = new Map<string, { language: Language; isInline: boolean }>([
  ['epp', { language: 'EPP', isInline: false }],
  ['stdlib::deferrable_epp', { language: 'EPP', isInline: false }],
  ['inline_epp', { language: 'EPP', isInline: true }],
  ['template', { language: 'ERB', isInline: false }],
  ['inline_template', { language: 'ERB', isInline: true }],
]);

/** One template that a call renders. `template()` may be given several. */
export interface TemplateUse {
  readonly call: Call | MethodCall;
  readonly functionName: string;
  /** What the function reads it as. */
  readonly language: Language;
  readonly isInline: boolean;
  readonly argument: Node;
  /** The template's name, or the whole of an inline one. */
  readonly text: string;
  /** `text` is only the default of a parameter. */
  readonly isDefault: boolean;
  /** A test around the call asks about the name, so the call may never be reached with it. */
  readonly isGuarded: boolean;
}

/** A call of an EPP template that was found, and that parses. */
export interface EppCall extends TemplateUse, KnownHash {
  readonly template: Template;
  /** What a message calls the template. */
  readonly title: string;
  /** Where to report on a part of the hash: there, or at the call if the hash is written elsewhere. */
  placeOf(part: Span): Span;
}

const USES = new WeakMap<Template, readonly TemplateUse[]>();
const CALLS = new WeakMap<TemplateUse, EppCall | undefined>();

/** Those whose name or text is known. */
export function templateUses(analysis: Analysis): readonly TemplateUse[] {
  const caller: Caller = analysis.template;
  const uses =
    USES.get(caller) ??
    analysis
      .nodes('call', 'method-call')
      .flatMap((call) => usesIn(analysis, call))
      .filter(({ isInline, text }) => !caller.isWanted || (!isInline && caller.isWanted(text)));
  USES.set(caller, uses);
  return uses;
}

export function eppCalls(analysis: Analysis): EppCall[] {
  return templateUses(analysis).flatMap((use) => {
    if (!CALLS.has(use)) CALLS.set(use, eppCall(analysis, use));
    return CALLS.get(use) ?? [];
  });
}

function usesIn(analysis: Analysis, call: Call | MethodCall): TemplateUse[] {
  const { name: functionName, args } = partsOf(call);
  const renderer = RENDERERS.get(functionName);
  if (!renderer) return [];
  return (renderer.language === 'EPP' ? args.slice(0, 1) : args).flatMap((argument) => {
    const fallback = renderer.isInline ? undefined : defaultOf(analysis, argument);
    const text = knownText(analysis, fallback ?? argument);
    if (text === undefined) return [];
    const isGuarded = isAskedAbout(analysis, call, text) || isTested(analysis, call, argument);
    return [{ ...renderer, call, functionName, argument, text, isDefault: fallback !== undefined, isGuarded }];
  });
}

/** Only of a parameter that is read here alone, since other code might decide by its value whether to make the call. */
function defaultOf(analysis: Analysis, argument: Node): Node | undefined {
  const binding = argument.kind === 'variable' ? analysis.bindingOf(argument) : undefined;
  return binding && !binding.lambda && binding.reads.length === 1 ? binding.parameter?.default : undefined;
}

/** As in `if $name =~ /\.epp$/ { epp($name) } else { template($name) }`. */
function isTested(analysis: Analysis, call: Node, argument: Node): boolean {
  const value = origin(analysis, argument);
  if (value === argument) return false;
  const seen = new Set<Node>();
  const visit = (written: Node): void => {
    const node = origin(analysis, written);
    if (seen.has(node)) return;
    seen.add(node);
    forEachChild(node, visit);
  };
  for (const { test } of analysis.guardsOf(call)) visit(test);
  return seen.has(value);
}

function eppCall(analysis: Analysis, use: TemplateUse): EppCall | undefined {
  const { call, language, isInline, isDefault, text } = use;
  if (language !== 'EPP' || isDefault) return undefined;
  const title = isInline ? 'The inline template' : text;
  const template = isInline
    ? unlessFaulty(() => parseTemplate(new Source(title, text), budget))
    : analysis.modules.template(text).found;
  const { args } = partsOf(call);
  if (!template) return undefined;
  const [, hash] = args;
  const placeOf = (part: Span): Span => (hash.start <= part.start && part.end <= hash.end ? part : hash);
  return { ...use, ...knownHash(analysis, hash), template, title, placeOf };
}

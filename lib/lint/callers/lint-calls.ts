import type { Diagnostic } from '../../syntax/diagnostic.ts';
import { parseProgram, parseTemplate } from '../../syntax/parse.ts';
import type { Source } from '../../syntax/source.ts';
import { budget } from '../../values/budget.ts';
import { analyse } from '../analysis/analysis.ts';
import { disableCommentsIn } from '../disable-comments.ts';
import { applyRules, inSourceOrder, type LintOptions } from '../lint.ts';
import { type Modules, unlessFaulty } from '../modules.ts';
import { CALL_RULES, COMMENT_RULE } from '../rules.ts';
import { asCaller, type Caller, callersIn, MAY_CALL } from './callers.ts';

export interface CallOptions extends LintOptions, Pick<Caller, 'isWanted'> {}

/** The findings at the calls in a manifest, or in an .epp file. One that does not parse has none. */
export function lintCalls(source: Source, modules: Modules, { isWanted, ...options }: CallOptions): Diagnostic[] {
  if (!MAY_CALL.test(source.text)) return [];
  const isTemplate = source.name.endsWith('.epp');
  const parsed = unlessFaulty(() =>
    isTemplate ? parseTemplate(source, budget) : asCaller(parseProgram(source, budget)),
  );
  if (!parsed) return [];
  const whole = source.text.includes('epp-lint') ? analyse(parsed, modules) : undefined;
  const comments = whole ? disableCommentsIn(whole) : [];
  return inSourceOrder([
    ...(whole && !isWanted ? applyRules([COMMENT_RULE], whole, comments, options) : []),
    ...callersIn({ ...parsed, isWanted }).flatMap((caller) =>
      applyRules(CALL_RULES, analyse(caller, modules), comments, options),
    ),
  ]);
}

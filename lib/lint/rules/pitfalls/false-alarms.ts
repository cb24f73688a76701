// Where values go, and which types say enough to warn about.
import type { Node } from '../../../syntax/ast.ts';
import type { PuppetType } from '../../../types/index.ts';
import { asCall } from '../../analysis/calls-and-literals.ts';
import { type Kind, kindsOf } from '../../analysis/type-kinds.ts';
import type { Analysis } from '../../rule.ts';

const MESSAGE_FUNCTIONS = ['fail', 'debug', 'info', 'notice', 'warning', 'err', 'alert', 'crit', 'emerg'];
const DATA: readonly Kind[] = ['String', 'Integer', 'Float', 'Boolean', 'Array', 'Hash'];

export function ancestorsOf(analysis: Analysis, node: Node): Node[] {
  const ancestors: Node[] = [];
  for (let parent = analysis.parentOf(node); parent; parent = analysis.parentOf(parent)) ancestors.push(parent);
  return ancestors;
}

/** A message for people may well hold a placeholder, or a whole Array. */
export function isInMessage(analysis: Analysis, node: Node): boolean {
  return ancestorsOf(analysis, node).some((each) => MESSAGE_FUNCTIONS.includes(asCall(each)?.name ?? ''));
}

/** The static type, unless it is as wide as `Data`: whoever writes that has not said what the value is. */
export function tellingTypeOf(analysis: Analysis, node: Node): PuppetType | undefined {
  const type = analysis.typeOf(node);
  const kinds = kindsOf(type);
  if (DATA.every((kind) => kinds.has(kind))) return undefined;
  return kinds.size > 1 && isChosenByKey(analysis, node) ? undefined : type;
}

/** In `each |$key, $value|`, a test of the key may well settle which of its types the value has. */
function isChosenByKey(analysis: Analysis, node: Node): boolean {
  const binding = node.kind === 'variable' ? analysis.bindingOf(node) : undefined;
  const [key, value] = binding?.lambda?.parameters ?? [];
  if (!value || binding?.parameter !== value) return false;
  const reads = analysis.bindings.find(({ parameter }) => parameter === key)?.reads ?? [];
  return analysis.guardsOf(node).some(({ test }) => reads.some(({ start }) => test.start <= start && start < test.end));
}

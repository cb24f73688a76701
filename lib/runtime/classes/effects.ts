import type { Node } from '../../syntax/ast.ts';
import { canonicalName } from '../../syntax/names.ts';
import { forEachChild } from '../../syntax/walk.ts';

/** What some code may do if it is run, as far as its text shows. */
export interface Effects {
  readonly variables: string[];
  readonly classes: { readonly name: string | undefined; readonly withArguments: boolean }[];
  declaresResources: boolean;
  returns: boolean;
}

const INCLUDING = ['include', 'contain', 'require', 'hiera_include'];
const DECLARING = /^(stdlib::)?(create_resources|ensure_(resources?|packages))$/;

/** A class whose name is computed is listed with no name. */
export function effectsOf(statements: readonly Node[]): Effects {
  const effects: Effects = { variables: [], classes: [], declaresResources: false, returns: false };
  const noteClasses = (node: Node, withArguments: boolean): void => {
    if (node.kind === 'array') for (const element of node.elements) noteClasses(element, withArguments);
    else effects.classes.push({ name: literalName(node), withArguments });
  };
  const noteCall = (name: string, args: readonly Node[]): void => {
    if (INCLUDING.includes(name)) for (const each of args) noteClasses(each, false);
    if (name === 'return') effects.returns = true;
    if (!DECLARING.test(name)) return;
    effects.declaresResources = true;
    if (args[0] && literalName(args[0]) === 'class') effects.classes.push({ name: undefined, withArguments: true });
  };
  const visit = (node: Node, local: boolean): void => {
    if (node.kind === 'class' || node.kind === 'define') return;
    if (node.kind === 'assignment' && !local) effects.variables.push(...targetsOf(node.target));
    if ((node.kind === 'call' || node.kind === 'method-call') && node.callee.kind === 'name') {
      noteCall(node.callee.name, node.kind === 'call' ? node.arguments : [node.receiver, ...node.arguments]);
    }
    if (node.kind === 'resource') {
      if (literalName(node.type) === 'class') for (const { title } of node.bodies) noteClasses(title, true);
      else effects.declaresResources = true;
    }
    forEachChild(node, (child) => visit(child, local || child.kind === 'lambda'));
  };
  for (const statement of statements) visit(statement, false);
  return effects;
}

function literalName(node: Node): string | undefined {
  if (node.kind === 'name') return canonicalName(node.name);
  return node.kind === 'string' ? canonicalName(node.value) : undefined;
}

function targetsOf(target: Node): string[] {
  if (target.kind === 'array') return target.elements.flatMap(targetsOf);
  return target.kind === 'variable' ? [target.name] : [];
}

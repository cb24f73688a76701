import type { Node, Program, Template } from '../syntax/ast.ts';
import { forEachChild, forEachInParameters } from '../syntax/walk.ts';
import { BUILTINS } from './builtins.ts';
import type { ModulePath } from './module-path.ts';

/** The files of the types, functions and templates that a tree names outright. */
export function pathsNamedIn(tree: Template | Program, modulePath: ModulePath): string[] {
  const paths = new Set<string | undefined>();
  const visit = (node: Node): void => {
    if (node.kind === 'type-name') paths.add(modulePath.definitionPath('types', node.name));
    if ((node.kind === 'call' || node.kind === 'method-call') && node.callee.kind === 'name') {
      const { name } = node.callee;
      const [first] = node.arguments;
      if (name === 'epp' && first?.kind === 'string') {
        paths.add(modulePath.resolve('templates', first.value.replace(/(\.epp)?$/, '.epp')));
      }
      if (name.includes('::') && !BUILTINS.get(name)) paths.add(modulePath.definitionPath('functions', name));
    }
    forEachChild(node, visit);
  };
  if ('parameters' in tree) forEachInParameters(tree.parameters ?? [], visit);
  tree.body.forEach(visit);
  return [...paths].filter((path) => path !== undefined);
}

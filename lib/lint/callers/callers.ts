import type {
  ClassDefinition,
  FunctionDefinition,
  Node,
  NodeDefinition,
  Program,
  ResourceTypeDefinition,
  Template,
} from '../../syntax/ast.ts';

type Definition = ClassDefinition | ResourceTypeDefinition | FunctionDefinition | NodeDefinition;

/** Code with a scope of its own whose calls are checked. It has the shape of a template, to be analysed as one. */
export interface Caller extends Template {
  /** Set for a part of a manifest: a definition, or the code outside any. */
  readonly manifestPart?: Definition | 'top';
  /** With this, only the calls of the templates whose names it accepts are checked. */
  readonly isWanted?: (name: string) => boolean;
}

/** A text that does not match calls no template, and need not be parsed. */
export const MAY_CALL = /(?:\b|_)(?:epp|template)\s*\(|\.\s*(?:inline_)?(?:epp|template)\b(?!['"])/;

function isDefinition(node: Node): node is Definition {
  return node.kind === 'class' || node.kind === 'define' || node.kind === 'function' || node.kind === 'node';
}

/** A whole manifest as one caller, for what does not depend on scopes. */
export function asCaller(program: Program): Caller {
  return { ...program, parameters: [], hiddenClosers: new Set(), manifestPart: 'top' };
}

/** The code outside any definition, and then each definition, without those that are nested in it. */
export function callersIn(caller: Caller): Caller[] {
  const nested = caller.body.filter(isDefinition).flatMap((definition) => {
    const parameters = definition.kind === 'node' ? [] : definition.parameters;
    return callersIn({ ...caller, manifestPart: definition, parameters, body: definition.body });
  });
  return [{ ...caller, body: caller.body.filter((node) => !isDefinition(node)) }, ...nested];
}

export function isInManifest(caller: Caller): boolean {
  return caller.manifestPart !== undefined;
}

/** The class or defined type that this is the body of. Only these have `$title` and `$module_name`. */
export function titledDefinition({ manifestPart: part }: Caller): ClassDefinition | ResourceTypeDefinition | undefined {
  return typeof part === 'object' && (part.kind === 'class' || part.kind === 'define') ? part : undefined;
}

/** Whether its own variables are those of the top scope or of a node, which every template sees. */
export function isSeenByTemplates({ manifestPart: part }: Caller): boolean {
  return part === 'top' || part?.kind === 'node';
}

import type {
  Body,
  ClassDefinition,
  FunctionDefinition,
  Node,
  NodeDefinition,
  Parameter,
  ResourceTypeDefinition,
  TypeAlias,
  TypeMapping,
} from './ast.ts';
import { hasNoEffect } from './effects.ts';
import type { Findings } from './findings.ts';
import { forEachChild } from './walk.ts';

const PARAMETER_NAME = /^[a-z_]\w*$/;
const DEFINED_NAME = /^[a-z]\w*(?:::[a-z]\w*)*$/;
const HOST_NAME = /^[\w.-]*$/;
const RESERVED_NAMES = new Set([
  'any',
  'array',
  'boolean',
  'collection',
  'enum',
  'float',
  'hash',
  'init',
  'integer',
  'numeric',
  'object',
  'optional',
  'pattern',
  'regexp',
  'runtime',
  'scalar',
  'semver',
  'semverrange',
  'sensitive',
  'string',
  'struct',
  'timespan',
  'timestamp',
  'tuple',
  'type',
  'typeset',
  'unit',
  'variant',
]);

/** `rest` says where a parameter that captures the remaining arguments may stand. */
export function checkParameterList(
  parameters: readonly Parameter[],
  rest: 'last' | 'nowhere',
  findings: Findings,
): void {
  for (const parameter of parameters) {
    if (parameter.capturesRest && rest === 'nowhere') {
      findings.error(parameter, 'illegal-parameter', `Only a function or lambda can take *$${parameter.name}`);
    } else if (parameter.capturesRest && parameter !== parameters.at(-1)) {
      findings.error(parameter, 'illegal-parameter', `*$${parameter.name} must be the last parameter`);
    }
  }
}

/** Puppet lets only a lambda repeat a name. */
export function checkUniqueNames(parameters: readonly Parameter[], findings: Findings): void {
  const seen = new Set<string>();
  for (const parameter of parameters) {
    if (seen.has(parameter.name)) {
      findings.error(parameter, 'duplicate-parameter', `The parameter $${parameter.name} is declared twice`);
    }
    seen.add(parameter.name);
  }
}

export function checkParameter(parameter: Parameter, findings: Findings): void {
  if (!PARAMETER_NAME.test(parameter.name)) {
    const hint = "Start with a lower-case letter or '_', and go on with letters, digits and '_'.";
    findings.error(parameter, 'illegal-name', `$${parameter.name} is not a valid name for a parameter`, hint);
  }
  const refuseAssignments = (node: Node): void => {
    if (node.kind === 'assignment') {
      findings.error(node, 'illegal-assignment', "A parameter's default cannot assign a variable");
    } else if (node.kind !== 'lambda') forEachChild(node, refuseAssignments);
  };
  if (parameter.default) refuseAssignments(parameter.default);
}

export function checkNamedDefinition(
  node: ClassDefinition | ResourceTypeDefinition | FunctionDefinition,
  findings: Findings,
): void {
  if (!DEFINED_NAME.test(node.name)) {
    findings.error(node, 'illegal-name', `'${node.name}' is not a valid name for a ${node.kind}`);
  }
  if (RESERVED_NAMES.has(node.name)) findings.error(node, 'reserved-name', `'${node.name}' names a built-in type`);
  checkParameterList(node.parameters, node.kind === 'function' ? 'last' : 'nowhere', findings);
  checkUniqueNames(node.parameters, findings);
  if (node.kind === 'function') return;
  for (const parameter of node.parameters) {
    if (parameter.name === 'name' || parameter.name === 'title') {
      findings.error(parameter, 'reserved-name', `$${parameter.name} is set by Puppet and cannot be a parameter`);
    }
  }
  checkLastStatement(node.body, findings);
}

export function checkNodeDefinition(node: NodeDefinition, findings: Findings): void {
  for (const host of node.hosts) {
    if (host.kind === 'interpolation' || (host.kind === 'string' && !HOST_NAME.test(host.value))) {
      findings.error(host, 'illegal-name', "A node's name can hold only letters, digits, '_', '-' and '.'");
    }
  }
  checkLastStatement(node.body, findings);
  if (node.parent) findings.error(node.parent, 'illegal-expression', 'A node cannot inherit from another');
}

export function checkTypeAlias(node: TypeAlias, findings: Findings): void {
  if (node.name.startsWith('::')) findings.error(node, 'illegal-name', "A type alias's name cannot start with '::'");
  const type = node.type.kind === 'access' ? node.type.target : node.type;
  if (type.kind !== 'type-name' && type.kind !== 'hash') {
    findings.error(node.type, 'illegal-expression', 'A type alias must stand for a type');
  }
}

/** A mapping ties one Runtime type to one type, or a pattern of names to another. */
export function checkTypeMapping({ type, mapping }: TypeMapping, findings: Findings): void {
  if (type.kind !== 'access' || type.target.kind !== 'type-name' || type.target.name !== 'Runtime') {
    findings.error(type, 'illegal-expression', 'Only a Runtime type can be mapped');
  } else if (isSubstitution(type.keys[1])) {
    if (!isSubstitution(mapping)) findings.error(type, 'illegal-expression', 'A pattern must map to [Regexp, String]');
  } else if ((mapping.kind === 'access' ? mapping.target : mapping).kind !== 'type-name') {
    findings.error(type, 'illegal-expression', 'A Runtime type must map to a type');
  }
}

function isSubstitution(node: Node | undefined): boolean {
  return node?.kind === 'array' && node.elements.length === 2 && node.elements[0].kind === 'regexp';
}

function checkLastStatement(body: Body, findings: Findings): void {
  const last = body.at(-1);
  if (last && hasNoEffect(last)) {
    findings.error(last, 'no-effect', 'This value is never used: a class, define or node returns nothing');
  }
}

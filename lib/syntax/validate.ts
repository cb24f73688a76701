import type { Attribute, Body, Call, HashLiteral, Node, Parameter, Program, Template } from './ast.ts';
import { BOLT_HINT } from './bolt.ts';
import type { Diagnostic } from './diagnostic.ts';
import { hasNoEffect } from './effects.ts';
import { END_HINT } from './erb-hints.ts';
import { Findings } from './findings.ts';
import { fitsSyntax } from './heredoc-syntax.ts';
import {
  checkNamedDefinition,
  checkNodeDefinition,
  checkParameter,
  checkParameterList,
  checkTypeAlias,
  checkTypeMapping,
  checkUniqueNames,
} from './validate-definitions.ts';
import { checkCollector, checkResource } from './validate-resources.ts';
import { forEachChild, forEachInParameters, type Lists } from './walk.ts';

const VARIABLE_NAME = /^(?:0|[1-9]\d*|(?:::)?(?:[a-z]\w*::)*[a-z_]\w*)$/;
const INTEGER_LIMIT = 2n ** 63n;
const DEFINITIONS = new Set<Node['kind']>([
  'class',
  'define',
  'node',
  'function',
  'type-alias',
  'type-definition',
  'type-mapping',
]);

/** The checks that Puppet makes before it renders. Findings come outermost first, then in source order. */
export function validateTemplate(template: Template): Diagnostic[] {
  const { parameters = [], body } = template;
  const validator = new Validator(template);
  checkParameterList(parameters, 'nowhere', validator.findings);
  validator.parameters(parameters);
  checkUniqueNames(parameters, validator.findings);
  validator.body(body);
  return validator.findings.all();
}

export function validateProgram(program: Program): Diagnostic[] {
  const validator = new Validator(program);
  for (const node of program.body) validator.wellPlaced.add(node);
  validator.body(program.body);
  return validator.findings.all();
}

class Validator implements Lists {
  readonly findings: Findings;
  /** The statements that stand where a definition may. */
  readonly wellPlaced = new Set<Node>();

  constructor({ source, strayBackslashes }: Program) {
    this.findings = new Findings(source);
    for (const at of strayBackslashes) {
      const hint = 'Double it, or use single quotes, to say that it is meant.';
      this.findings.warning(at, 'unknown-escape', 'This backslash escapes nothing, so it stays in the string', hint);
    }
  }

  readonly #visit = (node: Node): void => {
    this.#check(node);
    forEachChild(node, this.#visit, this);
  };

  body(body: Body): void {
    const idle = body.findIndex(hasNoEffect);
    if (idle >= 0 && idle < body.length - 1) {
      const hint = noEffectHint(body[idle], body[idle + 1]);
      this.findings.error(body[idle], 'no-effect', 'This value is computed but never used', hint);
    }
    for (const node of body) this.#visit(node);
  }

  parameters(parameters: readonly Parameter[]): void {
    for (const parameter of parameters) {
      checkParameter(parameter, this.findings);
      forEachInParameters([parameter], this.#visit);
    }
  }

  attributes(attributes: readonly Attribute[]): void {
    for (const { operator, value } of attributes) {
      if (operator === '=>') this.#value(value);
      this.#visit(value);
    }
  }

  #check(node: Node): void {
    const { findings } = this;
    switch (node.kind) {
      case 'render-text':
      case 'string':
        break;
      case 'variable':
        if (!VARIABLE_NAME.test(node.name)) {
          const hint = "Start with a lower-case letter or '_', and go on with letters, digits and '_'.";
          findings.error(node, 'illegal-name', `$${node.name} is not a valid name for a variable`, hint);
        }
        break;
      case 'if':
      case 'unless':
        this.#value(node.test);
        break;
      case 'binary':
        this.#value(node.left);
        this.#value(node.right);
        break;
      case 'not':
      case 'negate':
      case 'splat':
      case 'parenthesized':
      case 'embedded':
      case 'render-expression':
        this.#value(node);
        break;
      case 'integer':
        if (node.value >= INTEGER_LIMIT)
          findings.error(node, 'integer-overflow', 'This integer does not fit in 64 bits');
        break;
      case 'heredoc':
        if (node.text.kind === 'string' && !fitsSyntax(node.syntax, node.text.value)) {
          findings.error(node.text, 'heredoc-syntax', `This heredoc's text is not valid ${node.syntax}`);
        }
        break;
      case 'reserved':
        findings.error(node, 'reserved-word', `'${node.word}' is a reserved word`, 'Quote it to use it as a string.');
        break;
      case 'array':
        for (const element of node.elements) this.#value(element);
        break;
      case 'hash':
        this.#hash(node);
        break;
      case 'assignment':
        if (node.operator === '=') this.#target(node.target);
        else
          findings.error(
            node,
            'illegal-assignment',
            `'${node.operator}' is not supported`,
            'Assign the result to a new variable.',
          );
        this.#value(node.value);
        break;
      case 'call':
        this.#callee(node);
        break;
      case 'lambda':
        checkParameterList(node.parameters, 'last', findings);
        break;
      case 'case':
        this.#value(node.test);
        this.#matches(node.options.flatMap(({ matches }) => matches));
        break;
      case 'selector':
        this.#value(node.test);
        this.#matches(node.options.map(({ match }) => match));
        break;
      case 'resource':
      case 'resource-defaults':
      case 'resource-override':
        checkResource(node, findings);
        break;
      case 'collector':
        checkCollector(node, findings);
        break;
      default:
        if (DEFINITIONS.has(node.kind)) this.#definition(node);
    }
  }

  #definition(node: Node): void {
    const { findings } = this;
    const nests = node.kind === 'class' || node.kind === 'define' || node.kind === 'node';
    if (!this.wellPlaced.has(node)) {
      const where = `at the top level of a manifest${nests ? ' or in a class' : ''}`;
      findings.error(node, 'misplaced-definition', `This ${node.kind.replace('-', ' ')} can stand only ${where}`);
    }
    if (node.kind === 'type-alias') checkTypeAlias(node, findings);
    if (node.kind === 'type-mapping') checkTypeMapping(node, findings);
    if (node.kind === 'type-definition') {
      findings.error(
        node,
        'illegal-expression',
        'A type cannot have a body',
        'Write an alias: type Name = Object[{ … }].',
      );
    }
    if (node.kind === 'node') checkNodeDefinition(node, findings);
    if (node.kind === 'class' || node.kind === 'define' || node.kind === 'function') {
      checkNamedDefinition(node, findings);
    }
    if (node.kind === 'class') {
      for (const inner of node.body) {
        if (inner.kind === 'class' || inner.kind === 'define' || inner.kind === 'node') this.wellPlaced.add(inner);
      }
    }
  }

  /** Checks a node whose value is needed. */
  #value(node: Node): void {
    if (node.kind === 'not' || node.kind === 'negate' || node.kind === 'splat') this.#value(node.operand);
    else if (node.kind === 'parenthesized' || node.kind === 'embedded' || node.kind === 'render-expression') {
      this.#value(node.expression);
    } else if (node.kind === 'collector' || DEFINITIONS.has(node.kind)) {
      this.findings.error(node, 'not-a-value', `This ${node.kind.replace('-', ' ')} has no value to use here`);
    }
  }

  #target(node: Node): void {
    const refuse = (message: string, hint?: string): void =>
      this.findings.error(node, 'illegal-assignment', message, hint);
    if (node.kind === 'array') for (const element of node.elements) this.#target(element);
    else if (node.kind === 'access') refuse('An array or hash cannot be changed', "Build a new one with '+'.");
    else if (node.kind !== 'variable') refuse('Only a variable, or an array of variables, can be assigned');
    else if (/^\d+$/.test(node.name)) refuse(`$${node.name} is set by matching and cannot be assigned`);
    else if (node.name.includes('::')) refuse(`$${node.name} belongs to another scope and cannot be assigned`);
  }

  #callee({ callee }: Call): void {
    if (callee.kind === 'name' || callee.kind === 'type-name') return;
    if (callee.kind === 'access' && callee.target.kind === 'type-name') return;
    const hint = callee.kind === 'render-text' ? "Start a new line before the '('." : undefined;
    this.findings.error(callee, 'illegal-expression', 'Only the name of a function or type can be called', hint);
  }

  #hash({ entries }: HashLiteral): void {
    const seen = new Set<string>();
    for (const entry of entries) {
      this.#value(entry.key);
      this.#value(entry.value);
      const key = literalKey(entry.key);
      if (key === undefined) continue;
      if (seen.has(key)) this.findings.error(entry, 'duplicate-key', 'This key is already in the hash');
      seen.add(key);
    }
  }

  #matches(matches: readonly Node[]): void {
    for (const extra of matches.filter(({ kind }) => kind === 'default').slice(1)) {
      this.findings.error(extra, 'duplicate-default', "There is already a 'default'");
    }
    for (const match of matches) this.#value(match);
  }
}

function noEffectHint(idle: Node, next: Node): string {
  if (idle.kind === 'name' && idle.name === 'plan') return BOLT_HINT;
  if (idle.kind === 'name' && idle.name === 'end') return END_HINT;
  if (idle.kind === 'name' && next.kind === 'hash') return "A resource needs a title, as in file { 'title': … }.";
  return "Print it with '<%= … %>', assign it, or remove it.";
}

/** A text that equal literals share. Undefined for what is not a literal. */
function literalKey(node: Node): string | undefined {
  switch (node.kind) {
    case 'name':
      return `string ${node.name}`;
    case 'string':
    case 'integer':
    case 'float':
    case 'boolean':
      return `${node.kind} ${node.value}`;
    case 'regexp':
      return `regexp ${node.pattern}`;
    case 'undef':
    case 'default':
      return node.kind;
    case 'array':
      return compoundKey(node.kind, node.elements);
    case 'hash':
      return compoundKey(
        node.kind,
        node.entries.flatMap(({ key, value }) => [key, value]),
      );
    default:
      return undefined;
  }
}

function compoundKey(kind: string, parts: readonly Node[]): string | undefined {
  let compound = kind;
  for (const part of parts) {
    const key = literalKey(part);
    if (key === undefined) return undefined;
    compound += ` ${key.length} ${key}`;
  }
  return compound;
}

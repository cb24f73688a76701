import type { Body, Call, HashLiteral, Node, Parameter, Program, Template } from './ast.ts';
import { isDigit } from './characters.ts';
import type { Diagnostic } from './diagnostic.ts';
import { hasNoEffect } from './effects.ts';
import { Findings } from './findings.ts';
import { fitsSyntax } from './heredoc-syntax.ts';
import {
  checkNamedDefinition,
  checkNodeDefinition,
  checkParameter,
  checkParameterList,
  checkTypeAlias,
  checkUniqueNames,
} from './validate-definitions.ts';
import { checkCollector, checkResource } from './validate-resources.ts';
import { forEachChild, forEachInParameters } from './walk.ts';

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
export function validateTemplate({ source, parameters = [], body }: Template): Diagnostic[] {
  const validator = new Validator(new Findings(source));
  checkParameterList(parameters, 'nowhere', validator.findings);
  checkUniqueNames(parameters, validator.findings);
  validator.parameters(parameters);
  forEachInParameters(parameters, validator.visit);
  validator.body(body);
  body.forEach(validator.visit);
  return validator.findings.diagnostics;
}

export function validateProgram({ source, body }: Program): Diagnostic[] {
  const validator = new Validator(new Findings(source));
  for (const node of body) validator.wellPlaced.add(node);
  validator.body(body);
  body.forEach(validator.visit);
  return validator.findings.diagnostics;
}

class Validator {
  readonly findings: Findings;
  /** The statements that stand where a definition may. */
  readonly wellPlaced = new Set<Node>();

  constructor(findings: Findings) {
    this.findings = findings;
  }

  readonly visit = (node: Node): void => {
    this.#check(node);
    forEachChild(node, this.visit);
  };

  body(body: Body): void {
    for (let index = 0; index < body.length - 1; index++) {
      if (!hasNoEffect(body[index])) continue;
      const hint =
        body[index].kind === 'name' && body[index + 1].kind === 'hash'
          ? "A resource needs a title, as in file { 'title': … }."
          : "Print it with '<%= … %>', assign it, or remove it.";
      this.findings.error(body[index], 'no-effect', 'This value is computed but never used', hint);
      return;
    }
  }

  parameters(parameters: readonly Parameter[]): void {
    for (const parameter of parameters) checkParameter(parameter, this.findings);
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
        this.body(node.body);
        if (node.otherwise) this.body(node.otherwise);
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
        this.parameters(node.parameters);
        this.body(node.body);
        break;
      case 'case':
        this.#value(node.test);
        this.#defaults(node.options.flatMap(({ matches }) => matches.find(({ kind }) => kind === 'default') ?? []));
        for (const option of node.options) {
          for (const match of option.matches) this.#value(match);
          this.body(option.body);
        }
        break;
      case 'selector':
        this.#value(node.test);
        this.#defaults(node.options.map(({ match }) => match).filter(({ kind }) => kind === 'default'));
        for (const { match } of node.options) this.#value(match);
        break;
      case 'sequence':
        this.body(node.body);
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
    if (node.kind === 'node') checkNodeDefinition(node, findings);
    if (node.kind === 'class' || node.kind === 'define' || node.kind === 'function') {
      checkNamedDefinition(node, findings);
      this.parameters(node.parameters);
    }
    if (node.kind === 'class') {
      for (const inner of node.body) {
        if (inner.kind === 'class' || inner.kind === 'define' || inner.kind === 'node') this.wellPlaced.add(inner);
      }
    }
    if ('body' in node) this.body(node.body);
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
    else if (isDigit(node.name.charCodeAt(0))) refuse(`$${node.name} is set by matching and cannot be assigned`);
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

  #defaults(defaults: readonly Node[]): void {
    for (const extra of defaults.slice(1))
      this.findings.error(extra, 'duplicate-default', "There is already a 'default'");
  }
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

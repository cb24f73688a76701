import type { Attribute, Collector, Node, Resource, ResourceDefaults, ResourceOverride } from './ast.ts';
import type { Findings } from './findings.ts';

export function checkResource(node: Resource | ResourceDefaults | ResourceOverride, findings: Findings): void {
  const isClass = node.kind === 'resource' && node.type.kind === 'name' && node.type.name === 'class';
  if (node.form !== 'regular' && (node.kind !== 'resource' || isClass)) {
    findings.error(node, 'illegal-expression', `Classes, defaults and overrides cannot be ${node.form}`);
  }
  if (node.kind === 'resource-defaults') refuseAppending(node.attributes, findings);
  if (node.kind !== 'resource') return;
  for (const { attributes } of node.bodies) {
    for (const extra of attributes.filter(({ name }) => name === '*').slice(1)) {
      findings.error(extra, 'duplicate-attribute', "A resource can have only one '* =>'");
    }
    refuseAppending(attributes, findings);
  }
}

function refuseAppending(attributes: readonly Attribute[], findings: Findings): void {
  for (const attribute of attributes) {
    if (attribute.operator === '+>') {
      findings.error(attribute, 'illegal-expression', "'+>' works only in an override or a collector", "Use '=>'.");
    }
  }
}

export function checkCollector(node: Collector, findings: Findings): void {
  if (node.type.kind !== 'type-name') {
    findings.error(node.type, 'illegal-expression', 'A collector must start with a resource type, such as File');
  }
  if (node.query) checkQuery(node.query, findings);
}

function checkQuery(node: Node, findings: Findings): void {
  switch (node.kind) {
    case 'variable':
    case 'name':
    case 'string':
    case 'integer':
    case 'float':
    case 'boolean':
      return;
    case 'parenthesized':
      checkQuery(node.expression, findings);
      return;
    case 'binary':
      if (node.operator === '==' || node.operator === '!=') return;
      if (node.operator === 'and' || node.operator === 'or') {
        checkQuery(node.left, findings);
        checkQuery(node.right, findings);
        return;
      }
  }
  findings.error(node, 'illegal-expression', "A collector's query can use only '==', '!=', 'and' and 'or'");
}

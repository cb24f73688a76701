// The order of a whole compile.
import type { Attributes } from '../runtime/declarations.ts';
import { Frame } from '../runtime/frame.ts';
import { EppError, fail } from '../syntax/diagnostic.ts';
import { canonicalName } from '../syntax/names.ts';
import { Source } from '../syntax/source.ts';
import { Hash } from '../values/hash.ts';
import { describeKind, toText } from '../values/text.ts';
import { isList, type List, type Value } from '../values/value.ts';
import { builtInResourceType } from './built-in-types.ts';
import { type Catalog, contain } from './catalog.ts';
import type { CompiledCatalog } from './compiled-catalog.ts';
import { checkParameterNames, handDown, takeTagsOf } from './finish.ts';
import type { Container, MainManifest, NodeDefinition } from './model.ts';
import { UNKNOWN_NATIVE_TYPE } from './native-type.ts';
import { applyArrow, checkRelationships } from './relationships.ts';
import { Resource } from './resource.ts';

/** Puppet gives up after as many. */
const MOST_ROUNDS = 1000;

export interface CompiledNode {
  readonly name: string;
  readonly environment: string;
  /** A classifier's: a list of names, or each class's parameters by its name. */
  readonly classes: List | Hash;
}

export function compileCatalog(catalog: Catalog, manifest: MainManifest, node: CompiledNode): CompiledCatalog {
  catalog.nodeName = node.name;
  const classes = classesOf(node.classes);
  for (const name of classes.keys()) catalog.noteClass(name);
  begin(catalog);
  const { render } = catalog;
  for (const { body, slotCount } of manifest.files) body(new Frame(render, render.top, slotCount));
  const declarer = { container: evaluateNode(catalog, manifest.nodes, node.name) ?? catalog.main, place: undefined };
  for (const [name, attributes] of classes) if (attributes) catalog.addClass(nodeClass(name), attributes, declarer);
  for (const [name, attributes] of classes) if (!attributes) catalog.included(nodeClass(name), declarer);
  evaluateTheRest(catalog);
  finish(catalog);
  const resources = catalog.table.all.filter(({ virtual, exported }) => exported || !virtual);
  const edges: [Resource, Resource][] = [];
  for (const each of resources) for (const container of each.containers) edges.push([container, each]);
  const { name, environment } = node;
  return { name, environment, resources, edges, classes: catalog.classNames, tags: catalog.tags.list };
}

/** Puppet takes a leading `::` in `include`, but not among a node's classes. */
export function nodeClass(name: string): string {
  if (!name.startsWith('::')) return canonicalName(name);
  return fail('unknown-class', `A node's class can't be named '${name}'`, `Write '${name.slice(2)}'.`);
}

/** A class that is given no parameters is only included. */
function classesOf(given: List | Hash): Map<string, Attributes | undefined> {
  const entries = isList(given) ? given.map((name): [Value, Value] => [name, null]) : given.entries();
  const place = { source: new Source("the node's classes", '', true), offset: 0 };
  return new Map(
    entries.map(([name, parameters]) => {
      if (typeof name !== 'string') fail('bad-class-name', `A class is named by a String, not ${describeKind(name)}`);
      if (parameters === null || (parameters instanceof Hash && parameters.size === 0)) return [name, undefined];
      if (!(parameters instanceof Hash)) {
        fail('bad-request', `The parameters of the class ${name} must be a Hash, not ${describeKind(parameters)}`);
      }
      return [name, new Map(parameters.entries().map(([key, value]) => [toText(key), { value, place }]))];
    }),
  );
}

/** The resources that every catalog starts with. */
function begin(catalog: Catalog): void {
  const stage = new Resource('Stage', 'main', 'native', builtInResourceType('stage') ?? UNKNOWN_NATIVE_TYPE);
  const settings = new Resource('Class', 'Settings', 'class', UNKNOWN_NATIVE_TYPE);
  const { resource: main } = catalog.main;
  settings.ownTags.add('settings');
  for (const resource of [stage, settings, main]) {
    if (resource !== settings) resource.set('name', { value: 'main', place: undefined, author: undefined });
    catalog.register(resource);
    if (resource !== stage) contain(stage, resource);
  }
  catalog.noteClass('settings');
  catalog.render.top.becomeMainClass();
}

/** By name, then by the first pattern that fits, then `default`. */
function evaluateNode(
  catalog: Catalog,
  nodes: readonly NodeDefinition[],
  given: string,
): Container<Resource> | undefined {
  if (nodes.length === 0) return undefined;
  const name = given.toLowerCase();
  const titled = (title: string): NodeDefinition | undefined => nodes.find((node) => node.title === title);
  const node = titled(name) ?? nodes.find(({ pattern }) => pattern?.test(name)) ?? titled('default');
  if (!node) fail('no-node-definition', `No node definition fits ${name}`, 'Add one for it, or a node default.');
  const definition = node.definition();
  const resource = new Resource('Node', node.title, 'node', definition);
  resource.definition = resource.author = definition;
  resource.container = catalog.main;
  catalog.tags.addAll(resource.tags);
  catalog.register(resource);
  const scope = catalog.evaluate(resource, node.pattern?.match(name));
  // The pattern's groups last only while the node's own body runs.
  if (scope) scope.frame.match = undefined;
  return scope;
}

/** Collectors and the bodies of defined types take turns, until neither has anything left to do. */
function evaluateTheRest(catalog: Catalog): void {
  for (let round = 0; ; round++) {
    const collected = catalog.collectors.run();
    const due = catalog.due.filter(({ evaluated }) => !evaluated).sort((a, b) => a.index - b.index);
    if (!collected && due.length === 0) return;
    if (round === MOST_ROUNDS) {
      const message = `Defined types declare one another too deeply: the limit is fixed at ${MOST_ROUNDS}`;
      const error = new EppError('limit', message, { hint: 'Look for one that declares itself without end.' });
      throw due[0]?.traced(error) ?? error;
    }
    catalog.due = [];
    for (const resource of due) {
      try {
        catalog.evaluate(resource);
      } catch (error) {
        throw resource.declarer?.traced(error) ?? error;
      }
    }
  }
}

function finish({ arrows, table, overrides, collectors, main, puppetdb }: Catalog): void {
  for (const arrow of arrows) applyArrow(arrow, table);
  for (const resource of table.all) {
    try {
      overrides.applyWaiting(resource);
      if (!resource.evaluated) takeTagsOf(resource.declarer, resource);
      checkParameterNames(resource);
    } catch (error) {
      throw resource.traced(error);
    }
  }
  handDown(main.resource);
  overrides.refuseUnused();
  collectors.refuseUnrealized();
  for (const resource of table.all) {
    if (!resource.virtual) checkRelationships(resource, table);
    // An agent applies the exports that its own node collects.
    resource.isCollectedExport = puppetdb !== undefined && resource.exported && !resource.virtual;
    if (resource.isCollectedExport) resource.exported = false;
    resource.seal();
  }
}

import type {
  Attribute,
  Attributes,
  CatalogEntry,
  Collection,
  Declarations,
  DeclaredResource,
  Origin,
} from '../runtime/declarations.ts';
import { placed, traced } from '../runtime/errors.ts';
import { Jump } from '../runtime/jumps.ts';
import type { Render } from '../runtime/render.ts';
import type { Relationship, ResourceForm } from '../syntax/ast.ts';
import { EppError, fail } from '../syntax/diagnostic.ts';
import { canonicalName } from '../syntax/names.ts';
import type { Place } from '../syntax/source.ts';
import { didYouMean } from '../syntax/suggest.ts';
import { ClassReference, capitalizedName, type ResourceType } from '../types/catalog.ts';
import { budget } from '../values/budget.ts';
import { flattened } from '../values/flatten.ts';
import type { Substitution } from '../values/substitution.ts';
import { toText } from '../values/text.ts';
import { isList, type List, type Value } from '../values/value.ts';
import { BodyScope } from './body-scope.ts';
import { spreadChange } from './changed-in-place.ts';
import { Collector, Collectors } from './collectors.ts';
import { takeTagsOf } from './finish.ts';
import { importExports } from './imports.ts';
import type { Container, Definition, Definitions, ResourceSchema, Setting } from './model.ts';
import { UNKNOWN_NATIVE_TYPE } from './native-type.ts';
import { defaultsFor, Overrides, overrideOf } from './overrides.ts';
import { bindParameters } from './parameter-binding.ts';
import type { PuppetDb } from './puppetdb.ts';
import { checkQuery } from './query.ts';
import { asParameter, nameIn } from './references.ts';
import type { Arrow } from './relationships.ts';
import { at, Resource } from './resource.ts';
import { ResourceTable } from './resource-table.ts';
import { settingNamed } from './settings.ts';
import { Tags, tagsIn } from './tags.ts';

const NO_ATTRIBUTES: Attributes = new Map();

/** Who declares something. A classifier's or a request's classes have no place. */
export interface Declarer {
  readonly container: Container<Resource>;
  readonly place: Place | undefined;
}

/** The resources of one request, as its code declares them. `compileCatalog` takes it through a whole compile. */
export class Catalog implements Declarations {
  readonly isLenient: boolean = false;
  readonly render: Render;
  readonly definitions: Definitions;
  readonly puppetdb: PuppetDb | undefined;
  /** The certname, once a compile has begun. */
  nodeName = '';
  readonly table = new ResourceTable();
  readonly overrides: Overrides;
  readonly collectors: Collectors;
  readonly arrows: Arrow[] = [];
  readonly main: Container<Resource>;
  /** Classes and defined types' instances whose bodies may be due to run. */
  due: Resource[] = [];
  readonly classNames: string[] = [];
  readonly tags = new Tags();
  protected readonly classScopes = new Map<string, BodyScope>();
  /** Resources that were given one array together must share it. See `applyArrow`. */
  readonly #sharedSettings = new Map<Attribute, Setting>();

  constructor(render: Render, definitions: Definitions, puppetdb?: PuppetDb) {
    this.puppetdb = puppetdb;
    this.render = render;
    this.definitions = definitions;
    this.overrides = new Overrides(render, definitions);
    this.collectors = new Collectors(this.table, this.overrides, (resource, realizer) => {
      render.observer?.influenced?.(resource, realizer);
      this.#makeDue(resource);
    });
    const resource = new Resource('Class', 'main', 'class', UNKNOWN_NATIVE_TYPE);
    this.main = { resource, author: undefined, parent: undefined, defaults: undefined };
  }

  declare(type: string, title: string, attributes: Attributes, form: ResourceForm, origin: Origin): void {
    const declarer = this.declarerAt(origin);
    if (type === 'class') {
      const declared = this.addClass(canonicalName(title), attributes, declarer);
      declared.isCreated = origin.isCreated === true;
      this.evaluate(declared);
      return;
    }
    this.addResource(type, title, attributes, form, declarer).isCreated = origin.isCreated === true;
  }

  addResource(type: string, title: string, attributes: Attributes, form: ResourceForm, declarer: Declarer): Resource {
    const schema = this.schemaOf(type);
    const definition = 'body' in schema ? schema : undefined;
    const resource = new Resource(capitalizedName(type), title, definition ? 'defined' : 'native', schema);
    resource.definition = definition;
    resource.virtual = form !== 'regular';
    resource.exported = form === 'exported';
    this.#fill(resource, attributes, declarer);
    this.register(resource);
    this.#makeDue(resource);
    return resource;
  }

  /** As in Puppet, all are declared before the first is evaluated. */
  include(classes: readonly string[], origin: Origin, relation?: 'contain' | 'require'): void {
    const declarer = this.declarerAt(origin);
    const resources = classes.map((name) => this.included(name, declarer));
    for (const resource of resources) this.evaluate(resource);
    const includer = declarer.container.resource;
    for (const resource of relation ? resources : []) {
      if (relation === 'contain') contain(includer, resource);
      else this.#require(includer, new ClassReference(resource.title), origin.place);
    }
  }

  setDefaults(written: string, attributes: Attributes, origin: Origin): void {
    const { container } = this.declarerAt(origin);
    const type = capitalizedName(written);
    container.defaults ??= new Map();
    const defaults = container.defaults.get(type) ?? new Map<string, Setting>();
    container.defaults.set(type, defaults);
    for (const [name, attribute] of attributes) {
      const earlier = defaults.get(name);
      if (earlier) fail('duplicate-attribute', `${type} already has a default for '${name}'${at(earlier.place)}`);
      defaults.set(name, this.#settingOf(attribute, container));
    }
  }

  override(target: ResourceType, attributes: Attributes, origin: Origin): void {
    const override = overrideOf(attributes, this.declarerAt(origin).container, origin.place);
    const changed = this.overrides.add(nameIn(target), override, this.table);
    if (changed) this.collectors.retagged(changed);
  }

  collect({ type, exported, query, overrides }: Collection, origin: Origin): Collector {
    this.schemaOf(type);
    if (query) checkQuery(query);
    const { container } = this.declarerAt(origin);
    const override = overrides && overrideOf(overrides, container, origin.place);
    const collector = new Collector(capitalizedName(type), query, override, container.resource);
    const { puppetdb } = this;
    if (exported && puppetdb) {
      collector.importExports = () => importExports(this, puppetdb, type, query, container, origin.place);
    }
    if (!exported || puppetdb) this.collectors.add(collector);
    else {
      const message = `Exported ${collector.type} resources were not collected, because there is no PuppetDB to ask`;
      this.render.warnOnce(origin.place, 'not-collected', message);
    }
    return collector;
  }

  realize(references: List, origin: Origin): void {
    const declarer = this.declarerAt(origin).container.resource;
    if (references.length > 0) this.collectors.add({ wanted: references.map(nameIn), place: origin.place, declarer });
  }

  relate(left: List, operator: Relationship['operator'], right: List, origin: Origin): void {
    for (const operand of right) if (operand instanceof Collector) operand.previous = left;
    const [earlier, later] = operator.startsWith('<') ? [right, left] : [left, right];
    const parameter = operator.includes('~') ? 'notify' : 'before';
    const declarer = this.declarerAt(origin).container.resource;
    this.arrows.push({ earlier, later, parameter, place: origin.place, declarer });
  }

  tag(tags: List, origin: Origin): void {
    const { resource } = this.declarerAt(origin).container;
    for (const tag of tagsIn(tags)) resource.ownTags.add(tag);
    this.collectors.retagged(resource);
  }

  isTagged(tag: string, origin: Origin): boolean {
    return this.tags.has(tag) || this.declarerAt(origin).container.resource.hasTag(tag);
  }

  find(reference: CatalogEntry | string): DeclaredResource | undefined {
    const resource = this.table.find(nameIn(reference));
    if (resource) this.render.observer?.reading?.(resource);
    return resource;
  }

  resourceOf(origin: Origin): DeclaredResource {
    return this.declarerAt(origin).container.resource;
  }

  outline(): ReturnType<Declarations['outline']> {
    return { resources: this.table.all, classes: this.classNames, tags: [...this.tags.list] };
  }

  setParameter(reference: string, name: string, attribute: Attribute): void {
    const resource = this.table.find(nameIn(reference)) ?? fail('missing-resource', `${reference} is not declared`);
    resource.set(name, this.#settingOf(attribute, resource.container ?? this.main));
    this.collectors.retagged(resource);
  }

  findOthers(reference: CatalogEntry | string, origin: Origin): DeclaredResource[] {
    const running = this.declarerAt(origin).container.resource;
    const others = this.table.findAll(reference).filter((resource) => resource !== running);
    for (const resource of others) this.render.observer?.reading?.(resource);
    return others;
  }

  substitute(change: Substitution, origin: Origin): void {
    const isInTopScope = this.render.top.substitute(change);
    spreadChange(change, this.declarerAt(origin).container, this.classScopes.values(), isInTopScope);
  }

  kindOf(name: string): 'class' | 'resource-type' | undefined {
    return name === 'settings' && !this.isLenient ? 'class' : this.definitions.kindOf(name);
  }

  variable(qualified: string): Value | undefined {
    const [className, name] = splitQualified(qualified);
    if (this.puppetdb && qualified === 'settings::storeconfigs') return true;
    return className === 'settings' ? settingNamed(name, this.render) : this.classScopes.get(className)?.member(name);
  }

  hintFor(qualified: string): string | undefined {
    const [className, name] = splitQualified(qualified);
    const scope = this.classScopes.get(className);
    if (scope) return didYouMean(name, scope.members(), `$${className}::`);
    return `The class ${className} has not been evaluated yet. Include it before this line.`;
  }

  declarerAt({ scope, place }: Origin): Declarer {
    return { container: (scope.body as BodyScope | undefined) ?? this.main, place };
  }

  /** The class's resource, which is declared now if it hasn't been. */
  included(name: string, declarer: Declarer): Resource {
    return this.table.find(['Class', capitalizedName(name)]) ?? this.addClass(name, undefined, declarer);
  }

  /** Without attributes, it is only included. The class that it inherits comes first. */
  addClass(name: string, attributes: Attributes | undefined, declarer: Declarer, heirs: string[] = []): Resource {
    const definition = this.definitions.class(name);
    const resource = new Resource('Class', capitalizedName(name), 'class', definition);
    resource.definition = definition;
    this.#fill(resource, attributes ?? NO_ATTRIBUTES, declarer);
    if (!attributes) [resource.author, resource.place] = [definition, undefined];
    const { parent, place } = definition;
    if (parent !== undefined && !this.table.find(['Class', capitalizedName(parent)])) {
      if (heirs.includes(name)) throw new EppError('inheritance-loop', `The class ${name} inherits itself`, { place });
      try {
        this.addParent(parent, { container: declarer.container, place: declarer.place ?? place }, [...heirs, name]);
      } catch (error) {
        throw placed(error, place);
      }
    }
    this.tags.addAll(resource.tags);
    this.register(resource);
    this.#makeDue(resource);
    return resource;
  }

  /** Runs the body of a class, node or defined type, once. */
  evaluate(resource: Resource, match?: List): BodyScope | undefined {
    const { definition, cause } = resource;
    if (resource.evaluated || !definition) return undefined;
    resource.evaluated = true;
    if (!this.isLenient) takeTagsOf(resource.declarer, resource);
    budget.enter();
    try {
      const scope = new BodyScope(this.render, resource, definition, this.#inheritedScope(definition));
      if (match) scope.frame.match = match;
      if (resource.kind === 'class') this.classScopes.set(definition.name, scope);
      if (resource.kind !== 'defined') this.noteClass(resource.title.toLowerCase());
      this.render.evaluating(resource, () => {
        bindParameters(scope, this.isLenient);
        if (resource.kind === 'class') this.stage(resource);
        else this.collectors.retagged(resource);
        runBody(scope);
      });
      return scope;
    } catch (error) {
      throw cause ? traced(error, cause) : placed(error, definition.place);
    } finally {
      budget.leave();
    }
  }

  noteClass(name: string): void {
    this.classNames.push(name);
    this.tags.add(name);
  }

  register(resource: Resource): void {
    this.table.add(resource);
    const { declarer, type } = resource;
    declarer?.declared.push(resource);
    if (resource.kind === 'class') return;
    if ((resource.value('stage') ?? null) !== null) {
      fail('bad-stage', `Only a class can be put in a stage, and ${resource.reference} is not one`);
    }
    if (declarer && type !== 'Stage') contain(declarer, resource);
    this.collectors.changed(resource);
  }

  protected schemaOf(type: string): ResourceSchema {
    const schema = this.definitions.resourceType(type);
    if (!schema) throw this.definitions.unknownResourceType(type);
    return schema;
  }

  protected addParent(name: string, declarer: Declarer, heirs: string[]): void {
    this.addClass(name, undefined, declarer, heirs);
  }

  /** A class is in the stage that it names, or else in that of the class that declares it. */
  protected stage(resource: Resource): void {
    const name = toText(resource.value('stage') ?? resource.declarer?.value('stage') ?? 'main');
    const stage = this.table.find(['Stage', name]);
    if (!stage)
      fail('bad-stage', `The class ${resource.title.toLowerCase()} is put in Stage[${name}], which is not declared`);
    if (stage.index > 0 && (resource.value('stage') ?? null) === null) {
      resource.set('stage', { value: stage.title, place: resource.cause, author: resource.author });
    }
    contain(stage, resource);
  }

  #fill(resource: Resource, attributes: Attributes, { container, place }: Declarer): void {
    resource.container = container;
    resource.author = container.author;
    resource.place = resource.cause = place;
    for (const [name, attribute] of attributes) resource.set(name, this.#settingOf(attribute, container));
    for (const [name, setting] of defaultsFor(resource.type, container) ?? []) {
      if (!resource.settings.has(name)) resource.set(name, setting);
    }
  }

  #settingOf(attribute: Attribute, { author }: Container<Resource>): Setting {
    const { value, place } = attribute;
    if (this.isLenient) return { value, place, author };
    if (!isList(value)) return { value: asParameter(value as Value), place, author };
    const setting = this.#sharedSettings.get(attribute) ?? { value: asParameter(value), place, author };
    this.#sharedSettings.set(attribute, setting);
    return setting;
  }

  #makeDue(resource: Resource): void {
    if (resource.definition && !resource.virtual) this.due.push(resource);
  }

  #require(resource: Resource, reference: ClassReference, place: Place): void {
    if (this.isLenient) return;
    const value = [...flattened([resource.value('require') ?? []]), reference];
    resource.set('require', { value, place, author: resource.author });
  }

  #inheritedScope({ name, parent, place }: Definition): BodyScope | undefined {
    if (parent === undefined) return undefined;
    const resource = this.table.find(['Class', capitalizedName(parent)]);
    if (resource) this.evaluate(resource);
    const scope = this.classScopes.get(parent);
    if (scope) return scope;
    const message = `The class ${name} inherits ${parent}, which is still waiting for its own parent`;
    throw new EppError('inheritance-loop', message, { place });
  }
}

export function contain(container: Resource, resource: Resource): void {
  if (resource.containers.includes(container)) return;
  resource.containers.push(container);
  container.contents.push(resource);
}

function runBody({ author, frame }: BodyScope): void {
  try {
    author.body(frame);
  } catch (thrown) {
    if (!(thrown instanceof Jump) || thrown.kind === 'break') throw thrown;
  }
}

export function splitQualified(qualified: string): [className: string, name: string] {
  const at = qualified.lastIndexOf('::');
  return [qualified.slice(0, at), qualified.slice(at + 2)];
}

import type { Call, FunctionDeclaration } from '../../runtime/declaration.ts';
import type { CatalogEntry, DeclaredResource } from '../../runtime/declarations.ts';
import { fail } from '../../syntax/diagnostic.ts';
import { exactlyEquals } from '../../values/equality.ts';
import { flattened } from '../../values/flatten.ts';
import { EMPTY_HASH, Hash } from '../../values/hash.ts';
import { describeKind, toText } from '../../values/text.ts';
import { isList, isTruthy, type List, type Value } from '../../values/value.ts';
import { declareResources } from '../core/resources/resources.ts';

const INSTALLED: List = ['present', 'installed'];

function parameterOf(call: Call, reference: CatalogEntry | string, name: string): Value {
  const resource = name === '' ? undefined : call.catalog.find(reference);
  return (resource && settingOf(resource, name)) ?? '';
}

function settingOf(resource: DeclaredResource, name: Value): Value {
  if (typeof name !== 'string') fail('bad-argument', `A parameter is named by a String, not ${describeKind(name)}`);
  return (name === 'title' ? resource.title : resource.value(name)) ?? null;
}

/** A hash, or its pairs. */
function parametersIn(wanted: Value): (readonly Value[])[] {
  if (wanted === '' || wanted === false) return [];
  if (wanted instanceof Hash) return wanted.entries();
  if (isList(wanted)) return wanted.map((pair) => (isList(pair) ? pair : [pair]));
  return fail('bad-argument', `Parameters are given as a Hash, not ${describeKind(wanted)}`);
}

function isDeclaredWith(call: Call, reference: CatalogEntry | string, wanted: Value = EMPTY_HASH): boolean {
  return call.catalog
    .findOthers(reference, call.origin)
    .some((resource) =>
      parametersIn(wanted).every(([name, value = null]) => exactlyEquals(settingOf(resource, name), value)),
    );
}

/** Other parameters make it a duplicate, which a render lets pass. */
function ensureResource(call: Call, type: string, titles: Value, parameters: Value = false): Value {
  if (titles === false) fail('bad-argument', `${call.name}() needs a title`);
  for (const title of flattened([titles])) {
    if (isDeclaredWith(call, `${type}[${toText(title)}]`, call.catalog.isLenient ? EMPTY_HASH : parameters)) continue;
    declareResources(call, type, title, parameters === false ? EMPTY_HASH : parameters);
  }
  return null;
}

function ensureResources(call: Call, type: string, resources: Hash, given: Hash | false = false): Value {
  const defaults = given || EMPTY_HASH;
  for (const [title, own] of resources.entries()) {
    if (isTruthy(own) && !(own instanceof Hash)) {
      fail('bad-argument', `The parameters of '${toText(title)}' must be a Hash, not ${describeKind(own)}`);
    }
    ensureResource(call, type, title, own instanceof Hash ? defaults.merge(own) : defaults);
  }
  return null;
}

function ensurePackages(call: Call, packages: string | List | Hash, defaults: Hash = EMPTY_HASH): Value {
  const named = isList(packages) ? packages : [packages];
  for (const [title, own] of packages instanceof Hash ? packages.entries() : named.map((name) => [name, EMPTY_HASH])) {
    const parameters = Hash.of({ ensure: 'installed' }).merge(defaults.merge(own as Hash));
    if (INSTALLED.includes(parameters.get('ensure') ?? null) && !call.catalog.isLenient) {
      // The two words mean the same, so whichever is there already is no conflict.
      const isPresent = call.catalog.find(`Package[${toText(title)}]`)?.value('ensure') === 'present';
      parameters.set('ensure', isPresent ? 'present' : 'installed');
    }
    ensureResource(call, 'package', title, parameters);
  }
  return null;
}

function assertPrivate(call: Call, message?: Value): Value {
  if (call.variable('module_name') === call.variable('caller_module_name')) return null;
  const name = toText(call.variable('title') ?? null);
  return fail(
    'private-class',
    typeof message === 'string' ? message : `Only its own module may declare ${name}`,
    'Name the class that declares it.',
  );
}

export const CATALOG_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'ensure_resource',
    summary: 'Declares resources, unless they are already declared with these parameters.',
    example: ["[ensure_resource(user, ada, {}), defined(User['ada'])][1]", 'true'],
    legacyArguments: true,
    overloads: [
      {
        parameters: ['String type', 'Any titles', 'Any parameters?', 'Any ...ignored'],
        returns: 'Undef',
        body: ensureResource,
      },
    ],
  },
  {
    name: 'ensure_resources',
    summary: 'As `ensure_resource`, for a hash of titles and their own parameters.',
    example: ["[ensure_resources(user, {ada => {}}), defined(User['ada'])][1]", 'true'],
    legacyArguments: true,
    overloads: [
      {
        parameters: ['String type', 'Hash resources', 'Variant[Hash, Boolean[false]] defaults?', 'Any ...ignored'],
        returns: 'Undef',
        body: ensureResources,
      },
    ],
  },
  {
    name: 'stdlib::ensure_packages',
    aliases: ['ensure_packages'],
    summary: 'Declares packages that are not declared yet.',
    example: ["[stdlib::ensure_packages([jq]), defined(Package['jq'])][1]", 'true'],
    overloads: [
      {
        parameters: ['Variant[String[1], Array[String[1]], Hash[String[1], Hash]] packages', 'Hash parameters?'],
        returns: 'Undef',
        body: ensurePackages,
      },
    ],
  },
  {
    name: 'defined_with_params',
    summary:
      'Tells whether a resource, or any resource of a type, is declared with these parameters, not counting the ' +
      'caller.',
    example: ["defined_with_params(User['ada'], {})", 'false'],
    legacyArguments: true,
    overloads: [
      {
        parameters: ['Variant[Type[CatalogEntry], String] resource', 'Any parameters?', 'Any ...ignored'],
        returns: 'Boolean',
        body: isDeclaredWith,
      },
    ],
  },
  {
    name: 'getparam',
    summary: "Gives a parameter of a declared resource, or '' if it isn't set.",
    example: ["[create_resources(user, {ada => {home => '/ada'}}), getparam(User['ada'], 'home')][1]", "'/ada'"],
    legacyArguments: true,
    overloads: [
      {
        parameters: ['Variant[Type[CatalogEntry], String] resource', 'String parameter', 'Any ...ignored'],
        returns: 'Any',
        body: parameterOf,
      },
    ],
  },
  {
    name: 'assert_private',
    summary: 'Fails if the class that calls it was declared from another module.',
    example: ['assert_private()', 'undef'],
    legacyArguments: true,
    overloads: [{ parameters: ['Any message?'], returns: 'Undef', body: assertPrivate }],
  },
];

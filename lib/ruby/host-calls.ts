// All that Ruby can ask of us. `guest/eppic/host.rb` is the other side.

import type { Block, Call } from '../runtime/declaration.ts';
import type { DeclaredResource } from '../runtime/declarations.ts';
import { LookupContext } from '../runtime/lookup-context.ts';
import type { Severity } from '../syntax/diagnostic.ts';
import { isAssignable, PuppetType } from '../types/type.ts';
import { fillSeed, noteChance } from '../values/chance.ts';
import { Hash } from '../values/hash.ts';
import { RichValue } from '../values/rich.ts';
import { toText } from '../values/text.ts';
import { isList, type List, type Value } from '../values/value.ts';
import { takeChange } from './changes.ts';
import type { Sandbox } from './job.ts';
import { MachineFault } from './machine/machine.ts';
import { pathInSandbox } from './ruby-files.ts';
import { SYSTEM_CALLS } from './system-calls.ts';

type HostCall = (sandbox: Sandbox, ...args: Value[]) => Value;

const SEVERITIES: readonly Severity[] = ['error', 'warning', 'notice', 'info', 'debug'];

const HOST_CALLS: Readonly<Record<string, HostCall>> = {
  ...SYSTEM_CALLS,
  variable: (sandbox, scope, name) => {
    sandbox.lend(toText(name));
    return scopeAt(sandbox, scope).requiredVariable(toText(name));
  },
  has_variable: (sandbox, scope, name) => scopeAt(sandbox, scope).variable(toText(name)) !== undefined,
  variables: (sandbox, scope, isRecursive) => variablesOf(scopeAt(sandbox, scope), isRecursive === true),
  assign: (sandbox, scope, name, value) => done(scopeAt(sandbox, scope).assign(toText(name), value)),
  changed: (sandbox, scope, name, value) => done(takeChange(sandbox.job, scopeAt(sandbox, scope), name, value)),
  is_same_variable: (sandbox, scope, other, name) =>
    scopeAt(sandbox, scope).variable(toText(name)) === scopeAt(sandbox, other).variable(toText(name)),
  fact: ({ render }, name) => render.top.facts.get(name) ?? null,
  setting: ({ render }, name) => render.catalog.variable(`settings::${toText(name)}`) ?? null,
  strictness: ({ render: { strictness } }) => [strictness.strict, strictness.strictVariables],

  has_function: ({ job }, name) => job.call.hasFunction(toText(name)),
  call_function: (sandbox, scope, name, args, block) =>
    scopeAt(sandbox, scope).callFunction(toText(name), listOf(args), blockIn(sandbox, block)),
  yield: ({ blocks }, block, args) => (blocks[Number(block)] ?? unknown()).call(listOf(args)),
  log: ({ job }, level, message) =>
    done(job.call.log(SEVERITIES.find((each) => each === level) ?? 'info', toText(message))),
  seed: () => {
    const seed = Buffer.alloc(16);
    fillSeed(seed, 'ruby');
    return seed.toString('hex');
  },
  core_changed: ({ coreChanges }, name) => done(coreChanges.add(toText(name))),
  drew_random: () => done(noteChance()),
  refuse: (sandbox, what) => done(sandbox.refuse(toText(what))),

  feature: ({ files }, name) => files.feature(toText(name)) ?? null,
  module_path: ({ code }, name) => inSandbox(code.modules.get(toText(name))),
  module_names: ({ code }) => [...code.modules.keys()],
  find_file: ({ job }, area, name) =>
    inSandbox(job.call.files.find(area === 'files' ? area : 'templates', toText(name))),

  parse_type: ({ job }, text) => job.call.parseType(toText(text)),
  is_instance: (_, type, value) => typeOf(type).isInstance(value),
  is_assignable: (_, type, other) => isAssignable(typeOf(type), typeOf(other)),
  attribute: (_, value, name) => {
    const found = value instanceof RichValue ? value.attribute?.(toText(name)) : undefined;
    return found === undefined ? [] : [found];
  },
  context: (sandbox, context, name, args, block) =>
    context instanceof LookupContext ? context.call(toText(name), listOf(args), blockIn(sandbox, block)) : unknown(),
  cache_position: (_, context, next) =>
    context instanceof LookupContext ? context.cachePosition(Number(next)) : unknown(),

  built_in_type: ({ code }, name) => code.builtInType(toText(name)),
  find_resource: ({ job }, reference) => resourceData(job.call.catalog.find(toText(reference))),
  own_resource: (sandbox, scope) => resourceData(sandbox.render.catalog.resourceOf(scopeAt(sandbox, scope).origin)),
  resources: ({ render }) => render.catalog.outline().resources.map(resourceData),
  classes: ({ render }) => render.catalog.outline().classes,
  catalog_tags: ({ render }) => render.catalog.outline().tags,
  kind_of: ({ render }, name) => render.catalog.kindOf(toText(name)) ?? null,
  set_parameter: ({ job, render }, reference, name, value) =>
    done(render.catalog.setParameter(toText(reference), toText(name), { value, place: job.call.place })),
};

export function answerHostCall(sandbox: Sandbox, [name, ...args]: List): Value {
  const call = typeof name === 'string' && Object.hasOwn(HOST_CALLS, name) ? HOST_CALLS[name] : unknown();
  return args.length === Math.max(call.length - 1, 0) ? call(sandbox, ...args) : unknown();
}

function unknown(): never {
  throw new MachineFault('sent a message that the sandbox does not know');
}

function done(_nothing: unknown): null {
  return null;
}

/** Without a position, it is the top scope. */
function scopeAt({ scopes, job }: Sandbox, position: Value): Call {
  return position === null ? job.call.atTopScope() : (scopes[Number(position)] ?? unknown());
}

/** Those that are not undef. A fact, which Ruby has already, is only named: its value here is undef. */
function variablesOf(call: Call, isRecursive: boolean): Hash {
  const top = call.atTopScope();
  const facts = top.variable('facts') as Hash;
  const outer = top.variableNames();
  const own = call.origin.scope.body ? call.variableNames().slice(0, -outer.length) : outer;
  const variables = new Hash();
  for (const name of isRecursive ? [...facts.keys().map(toText), ...outer, ...own] : own) {
    const value = call.variable(name) ?? null;
    if (value !== null) variables.set(name, value === facts || value === facts.get(name) ? null : value);
  }
  return variables;
}

function listOf(value: Value): List {
  return isList(value) ? value : unknown();
}

function typeOf(value: Value): PuppetType {
  return value instanceof PuppetType ? value : unknown();
}

function inSandbox(path: string | undefined): Value {
  return path === undefined ? null : pathInSandbox(path);
}

/** A Ruby block, as a lambda for a Puppet function. It comes as its position, and its least and most arguments. */
function blockIn(sandbox: Sandbox, described: Value): Block | undefined {
  if (described === null) return undefined;
  const [position, least, most] = listOf(described).map(Number);
  const { job } = sandbox;
  const call = (args: List): Value => sandbox.run({ ...job, isLegacy: false, message: ['call_block', position, args] });
  return {
    arity: most,
    accepts: (count) => count >= least && count <= most,
    call,
    call1: (first) => call([first]),
    call2: (first, second) => call([first, second]),
  };
}

function resourceData(resource: DeclaredResource | undefined): Value {
  if (!resource) return null;
  const { type, title, tags, virtual, exported } = resource;
  const parameters = Hash.from(resource.parameterNames().map((name) => [name, resource.value(name) ?? null]));
  return [type, title, parameters, tags, virtual, exported];
}

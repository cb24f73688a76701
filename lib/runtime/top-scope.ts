import { fail } from '../syntax/diagnostic.ts';
import { EMPTY_HASH, Hash } from '../values/hash.ts';
import type { Value } from '../values/value.ts';
import type { Scope } from './frame.ts';

const RESERVED = ['facts', 'trusted', 'server_facts'];
const OF_MAIN_CLASS: ReadonlyMap<string, Value> = new Map([
  ['title', 'main'],
  ['name', 'main'],
  ['module_name', ''],
]);

export function isReservedVariable(name: string): boolean {
  return RESERVED.includes(name);
}

export function refuseReserved(name: string): void {
  if (isReservedVariable(name)) fail('reserved-variable', `$${name} is set by Puppet and can't be given a value`);
}

export function refuseReassignment(name: string): never {
  return fail('reassigned-variable', `$${name} already has a value`, 'A variable is assigned once. Use a new name.');
}

/** Facts, what Puppet sets for every node, and the variables that a request's values assign. */
export class TopScope implements Scope {
  readonly facts: Hash;
  readonly #node: string | undefined;
  readonly #environment: string;
  #trusted: Hash | undefined;
  #assigned: Map<string, Value> | undefined;
  #isMainClass = false;

  constructor(facts: Hash, node: string | undefined, environment: string, trusted?: Hash) {
    this.#trusted = trusted;
    this.facts = facts;
    this.#node = node;
    this.#environment = environment;
  }

  /** Where Puppet compiles classes, the top scope belongs to the class `main`, and has its variables. */
  becomeMainClass(): void {
    this.#isMainClass = true;
  }

  lookup(name: string): Value | undefined {
    const value = this.#given(name);
    return value === undefined && this.#isMainClass ? OF_MAIN_CLASS.get(name) : value;
  }

  #given(name: string): Value | undefined {
    switch (name) {
      case 'facts':
        return this.facts;
      case 'trusted':
        this.#trusted ??= trustedData(this.#node ?? this.facts.get('clientcert'));
        return this.#trusted;
      case 'server_facts':
        return EMPTY_HASH;
      case 'environment':
        return this.#environment;
    }
    const assigned = this.#assigned?.get(name);
    return assigned === undefined ? this.facts.get(name) : assigned;
  }

  names(): string[] {
    const facts = this.facts.keys().filter((key) => typeof key === 'string');
    return [...RESERVED, 'environment', ...this.assignedNames(), ...facts];
  }

  assignedNames(): string[] {
    return [...(this.#assigned?.keys() ?? [])];
  }

  isAssigned(name: string): boolean {
    return this.#assigned?.has(name) === true;
  }

  assign(name: string, value: Value): void {
    refuseReserved(name);
    if (this.#given(name) !== undefined) refuseReassignment(name);
    this.#assigned ??= new Map();
    this.#assigned.set(name, value);
  }
}

export function trustedData(name: Value | undefined): Hash {
  const certname = typeof name === 'string' ? name : null;
  const dot = certname?.indexOf('.') ?? -1;
  return Hash.of({
    authenticated: 'local',
    certname,
    extensions: EMPTY_HASH,
    hostname: certname !== null && dot >= 0 ? certname.slice(0, dot) : certname,
    domain: certname !== null && dot >= 0 ? certname.slice(dot + 1) : null,
    external: EMPTY_HASH,
  });
}

import { readRubyInteger } from '../../../formats/printf/ruby-numbers.ts';
import type { Call, FunctionDeclaration } from '../../../runtime/declaration.ts';
import { fail } from '../../../syntax/diagnostic.ts';
import { budget } from '../../../values/budget.ts';
import { exactlyEquals } from '../../../values/equality.ts';
import { Hash } from '../../../values/hash.ts';
import { isList, type Value } from '../../../values/value.ts';

function child(parent: Value, key: string): Value {
  if (parent instanceof Hash) return parent.get(key) ?? null;
  if (!isList(parent)) return null;
  const index = readRubyInteger(key);
  return index === undefined ? null : (parent.at(Number(index)) ?? null);
}

function factAt(call: Call, ...path: string[]): Value {
  return path.reduce(child, call.variable('::facts') ?? null);
}

/** More forgiving than `get`: empty steps and stray quotes are skipped. */
function fact(call: Call, path: string): Value {
  budget.step(path.length);
  let value = factAt(call);
  for (const [, bare, quoted] of path.matchAll(/([^."]+)|"([^"]+)"/g)) value = child(value, bare ?? quoted);
  return value;
}

function osVersionAtLeast(call: Call, name: string, version: string): boolean {
  if (factAt(call, 'os', 'name') !== name) return false;
  const major = factAt(call, 'os', 'release', 'major');
  if (typeof major !== 'string') fail('bad-argument', `${call.name}() needs the fact os.release.major, as a String`);
  return call.callFunction('versioncmp', [major, version]) !== -1;
}

function interfacesOf(call: Call): Hash {
  const interfaces = factAt(call, 'networking', 'interfaces');
  if (interfaces instanceof Hash) return interfaces;
  return fail('bad-argument', `${call.name}() needs the fact networking.interfaces, which the node lacks`);
}

function hasInterfaceWith(call: Call, kind: string, wanted: string): boolean {
  const key = kind.replace(/address$/, '');
  const interfaces = interfacesOf(call).values();
  budget.step(interfaces.length);
  return interfaces.some((settings) => child(settings, key) === wanted);
}

/** Looks in the legacy facts: `ipaddress` and `ipaddress_eth0`, say. */
function hasLegacyFact(call: Call, kind: string, wanted: Value): boolean {
  const names = factAt(call, 'interfaces');
  if (typeof names !== 'string') {
    fail(
      'bad-argument',
      `${call.name}() needs the legacy fact 'interfaces', which the node lacks`,
      `Call stdlib::has_interface_with('${kind}', …), which reads the fact 'networking'.`,
    );
  }
  budget.step(names.length);
  const candidates = [kind, ...names.split(',').map((name) => `${kind}_${name}`)];
  return candidates.some((name) => exactlyEquals(factAt(call, name), wanted));
}

function legacyFactTest(name: string, kind: string, summary: string): FunctionDeclaration {
  return {
    name,
    summary,
    example: [`fact('interfaces') and ${name}('198.51.100.0')`, 'false'],
    legacyArguments: true,
    overloads: [
      {
        parameters: ['Any address'],
        returns: 'Boolean',
        body: (call, wanted: Value) => hasLegacyFact(call, kind, wanted),
      },
    ],
  };
}

export const FACT_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'fact',
    summary: 'Follows a dotted path into the facts, and gives undef where it finds nothing.',
    example: ["fact('os.release.major')", "'12'"],
    overloads: [{ parameters: ['String path'], returns: 'Any', body: fact }],
  },
  {
    name: 'stdlib::os_version_gte',
    aliases: ['os_version_gte'],
    summary: 'Tells whether the node runs an operating system, with at least the given major version.',
    example: ["stdlib::os_version_gte('Debian', '11')", 'true'],
    overloads: [{ parameters: ['String[1] os', 'String[1] version'], returns: 'Boolean', body: osVersionAtLeast }],
  },
  {
    name: 'stdlib::has_interface_with',
    aliases: ['has_interface_with'],
    summary: 'Tells whether the node has a network interface with the given name, or with the given setting.',
    example: ["fact('networking.interfaces') and stdlib::has_interface_with('ip', '198.51.100.1')", 'false'],
    overloads: [
      {
        parameters: ['String[1] name'],
        returns: 'Boolean',
        body: (call, name: string) => interfacesOf(call).has(name),
      },
      {
        parameters: ["Enum['ip', 'ipaddress', 'mac', 'macaddress', 'netmask', 'network'] kind", 'String[1] value'],
        returns: 'Boolean',
        body: hasInterfaceWith,
      },
    ],
  },
  legacyFactTest('has_ip_address', 'ipaddress', 'Tells, from legacy facts, whether an interface has the IPv4 address.'),
  legacyFactTest('has_ip_network', 'network', 'Tells, from legacy facts, whether an interface is on the IPv4 network.'),
];

import type { Call, FunctionDeclaration } from '../../../runtime/declaration.ts';
import { fail } from '../../../syntax/diagnostic.ts';
import { budget } from '../../../values/budget.ts';
import { describeKind } from '../../../values/text.ts';
import { isList, type List, type Value } from '../../../values/value.ts';
import { formatV6, type IpNetwork, includes, parseNetwork } from './ip-network.ts';

function networkOf(call: Call, text: Value): IpNetwork {
  if (typeof text !== 'string') fail('bad-argument', `${call.name}() needs IP addresses, not ${describeKind(text)}`);
  budget.step(text.length);
  return (
    parseNetwork(text) ?? fail('bad-argument', `${call.name}() can't read '${text.slice(0, 60)}' as an IP address`)
  );
}

function encloseIpv6(call: Call, addresses: string | List): List {
  const enclosed = new Set<Value>();
  const add = (address: Value): void => {
    budget.step();
    if (isList(address)) address.forEach(add);
    else if (address === '*') enclosed.add(address);
    else if (address !== null) {
      const network = networkOf(call, address);
      enclosed.add(network.bits === 128 ? `[${formatV6(network)}]` : address);
    }
  };
  add(addresses);
  return [...enclosed];
}

function ipInRange(call: Call, address: string, ranges: string | List): boolean {
  const inner = networkOf(call, address);
  const outers = (isList(ranges) ? ranges : [ranges]).map((range) => networkOf(call, range));
  return outers.some((outer) => includes(outer, inner));
}

export const ADDRESS_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'enclose_ipv6',
    summary: 'Gives the distinct addresses, with each IPv6 address shortened and put in square brackets.',
    example: ["enclose_ipv6(['192.0.2.1', '2001:db8:0::1'])", "['192.0.2.1', '[2001:db8::1]']"],
    legacyArguments: true,
    overloads: [{ parameters: ['Variant[String, Array] addresses'], returns: 'Array[String]', body: encloseIpv6 }],
  },
  {
    name: 'stdlib::ip_in_range',
    summary: 'Tells whether an IP address is in a network, or in any of several.',
    example: ["stdlib::ip_in_range('192.0.2.11', '192.0.2.0/24')", 'true'],
    overloads: [
      { parameters: ['String address', 'Variant[String, Array] networks'], returns: 'Boolean', body: ipInRange },
    ],
  },
];

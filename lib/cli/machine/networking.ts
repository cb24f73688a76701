import { hostname, type NetworkInterfaceInfo, networkInterfaces } from 'node:os';
import { rowsOf, type SystemFiles, systemFile } from './system-files.ts';

/** From the machine's own files: asking DNS would be network traffic. */
export function domainOf(host: string, read: SystemFiles): string | undefined {
  const names = [host, ...rowsOf(read('/etc/hosts')).flatMap((row) => row.slice(1))];
  const short = host.split('.')[0];
  const qualified = names.find((name) => name.startsWith(`${short}.`));
  if (qualified) return qualified.slice(short.length + 1);
  const resolver = rowsOf(read('/etc/resolv.conf'));
  const domain = (resolver.find(([key]) => key === 'domain') ?? resolver.find(([key]) => key === 'search'))?.[1];
  return domain === '.' ? undefined : domain;
}

function networkOf({ address, netmask }: NetworkInterfaceInfo): string {
  const mask = netmask.split('.');
  return address
    .split('.')
    .map((octet, index) => Number(octet) & Number(mask[index]))
    .join('.');
}

function interfaceFact(name: string, addresses: readonly NetworkInterfaceInfo[], read: SystemFiles) {
  const v4 = addresses.filter(({ family }) => family === 'IPv4');
  const v6 = addresses.filter(({ family }) => family === 'IPv6');
  const bindings = v4.map((each) => ({ address: each.address, netmask: each.netmask, network: networkOf(each) }));
  const bindings6 = v6.map(({ address, netmask }) => ({ address, netmask }));
  const preferred6 = bindings6.find(({ address }) => !address.startsWith('fe80')) ?? bindings6[0];
  return {
    bindings: bindings.length > 0 ? bindings : undefined,
    bindings6: bindings6.length > 0 ? bindings6 : undefined,
    ip: bindings[0]?.address,
    ip6: preferred6?.address,
    mac: addresses.find(({ internal }) => !internal)?.mac,
    mtu: Number(read(`/sys/class/net/${name}/mtu`)) || undefined,
    netmask: bindings[0]?.netmask,
    netmask6: preferred6?.netmask,
    network: bindings[0]?.network,
  };
}

export function networkingFact(read: SystemFiles = systemFile): object {
  const found = Object.entries(networkInterfaces()).sort(([a], [b]) => (a < b ? -1 : 1));
  const interfaces = new Map(found.map(([name, addresses = []]) => [name, interfaceFact(name, addresses, read)]));
  const routed = rowsOf(read('/proc/net/route')).find(([, destination]) => destination === '00000000')?.[0];
  const primary = routed ?? found.find(([, all]) => all?.some((each) => !each.internal && each.family === 'IPv4'))?.[0];
  const { bindings: _v4, bindings6: _v6, ...ofPrimary } = interfaces.get(primary ?? '') ?? {};
  const short = hostname().split('.')[0];
  const domain = domainOf(hostname(), read);
  return {
    domain,
    fqdn: domain ? `${short}.${domain}` : short,
    hostname: short,
    interfaces: Object.fromEntries(interfaces),
    ...ofPrimary,
    primary,
  };
}

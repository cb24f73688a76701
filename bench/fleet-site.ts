// A made-up fleet, and two versions of the code for it.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const SYSTEMS = [
  ['Debian', 'Debian', '12'],
  ['Debian', 'Ubuntu', '24.04'],
  ['RedHat', 'Rocky', '9'],
  ['RedHat', 'Amazon', '2023'],
];

function several<Item>(count: number, name: string, make: (index: number) => Item): Record<string, Item> {
  return Object.fromEntries(Array.from({ length: count }, (_, index) => [`${name}${index}`, make(index)]));
}

/** About 12 KB, shaped like Facter's: mostly short strings in nested hashes. */
export function factsOf(index: number): { node: string; json: string } {
  const hostname = `node${String(index).padStart(6, '0')}`;
  const domain = `dc${index % 5}.example.com`;
  const node = `${hostname}.${domain}`;
  const [family, name, major] = SYSTEMS[index % SYSTEMS.length];
  const ip = `10.${index >> 16}.${(index >> 8) & 255}.${index & 255}`;
  const size = (bytes: number) => ({
    available: `${(bytes / 2 ** 31).toFixed(2)} GiB`,
    available_bytes: bytes / 2,
    capacity: '50.00%',
    size: `${(bytes / 2 ** 30).toFixed(2)} GiB`,
    size_bytes: bytes,
    used_bytes: bytes / 2,
  });
  const facts = {
    clientcert: node,
    os: { family, name, architecture: 'x86_64', release: { full: `${major}.1`, major }, selinux: { enabled: false } },
    networking: {
      fqdn: node,
      hostname,
      domain,
      ip,
      interfaces: several(4, 'eth', (at) => ({
        bindings: [{ address: ip, netmask: '255.255.0.0', network: `10.${at}.0.0` }],
        mac: `02:00:00:00:0${at}:${(16 + (index % 240)).toString(16)}`,
        mtu: 1500,
      })),
    },
    processors: { count: 2 << (index % 3), models: Array(4).fill('Example CPU @ 2.50GHz') },
    memory: { system: size(2 ** 33 + 4096 * index), swap: size(2 ** 31) },
    mountpoints: several(20, '/srv/volume', (at) => ({
      ...size(2 ** 34 + 4096 * (index + at)),
      device: `/dev/sda${at}`,
      filesystem: 'ext4',
      options: ['rw', 'nosuid', 'nodev', 'relatime'],
    })),
    ssh: several(3, 'key', (at) => ({ key: Buffer.from(`${node}${at}`.repeat(8)).toString('base64'), type: 'rsa' })),
    load_averages: { '1m': (index % 97) / 100 + 0.005, '5m': 0.12, '15m': 0.05 },
    system_uptime: { seconds: 86_400 + index, days: 1 },
    ...several(60, 'site_fact_', (at) => `value ${at}`),
  };
  return { node, json: JSON.stringify(facts, null, 2) };
}

const MANIFEST = `class app (Array[String] $servers, Hash[String, Integer] $limits) {
  $user = $facts['os']['family'] ? { 'Debian' => 'www-data', default => 'nginx' }
  $workers = $facts['processors']['count'] * 2
}`;
const HIERA = `version: 5
defaults: { datadir: data, data_hash: yaml_data }
hierarchy:
  - { name: family, path: '%{facts.os.family}.yaml' }
  - { name: common, path: common.yaml }`;
const DATA = { 'app::servers': ['a', 'b', 'c', 'd'], 'app::limits': several(40, 'limit_', (at) => 100 * at) };
const BODY = `user <%= $app::user %>
workers <%= $app::workers %>
<% $app::servers.each |$server| { -%>
server <%= $server %>.<%= $facts['networking']['domain'] %>
<% } -%>
<% $app::limits.each |$name, $limit| { -%>
<%= $name %> = <%= $limit %>
<% } -%>
`;
const NAMED = `# For <%= $trusted['certname'] %>\n${BODY}`;
const GAINED = "log /var/log/<%= $facts['os']['family'].downcase %>\n";

/** Each template of the module `app`: before, after, and the groups of nodes that the change makes. */
export const WORKLOADS: Record<string, [string, string, (nodes: number) => number]> = {
  shared: [BODY, BODY + GAINED, () => 2],
  named: [NAMED, NAMED + GAINED, () => 2],
  distinct: [NAMED, `${NAMED}listen <%= $facts['networking']['ip'] %>\n`, (nodes) => nodes],
  rewritten: [NAMED, NAMED.replaceAll(' <%=', '  <%='), (nodes) => nodes],
};

export function writeCode(folder: string): void {
  for (const [index, side] of ['old', 'new'].entries()) {
    const templates = Object.entries(WORKLOADS).map(([name, texts]) => [`templates/${name}.epp`, `${texts[index]}`]);
    const others = { 'manifests/init.pp': MANIFEST, 'hiera.yaml': HIERA, 'data/common.yaml': JSON.stringify(DATA) };
    for (const [name, text] of [...templates, ...Object.entries(others)]) {
      const path = join(folder, side, 'app', name);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
    }
  }
}

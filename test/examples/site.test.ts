import { expect, test } from 'vitest';
import { epp } from '../support/cli.ts';
import recorded from './recorded.json' with { type: 'json' };

const SITE = ['--environmentpath', 'examples/environments', '--factsdir', 'examples/facts'];
const CHRONY = ['render', 'timesync/chrony.conf.epp', '--node', 'db01.example.com', ...SITE];

// Puppet gave these outputs, with the environment's Hiera levels placed ahead of each module's own.
test('the example site renders as Puppet renders it', () => {
  const input = recorded.map(({ request }) => JSON.stringify(request)).join('\n');
  const answers = epp(['batch', ...SITE], { input })
    .stdout.trimEnd()
    .split('\n');
  expect(answers.map((line) => JSON.parse(line))).toMatchObject(
    recorded.map(({ output }) => ({ output, diagnostics: [] })),
  );
});

test('--class may be repeated', () => {
  const source = '<%= [$timesync::step_limit, $balancer::pools.keys] %>';
  const flags = ['--class', 'timesync', '--class', 'balancer', '--node', 'lb01.example.com'];
  expect(epp(['render', '-e', source, ...flags, ...SITE]).stdout).toBe('[3, [web]]\n');
});

test('--explain names what was read on standard error, and leaves the output alone', () => {
  const { stdout, stderr } = epp([...CHRONY, '--class', 'timesync', '--explain']);
  expect(stdout).toBe(recorded.find(({ request }) => request.node === 'db01.example.com').output);
  expect(stderr).toContain('Facts:\n    datacenter\n    is_virtual\n    os.family\n    trusted.certname\n');
  expect(stderr).toMatch(/timesync::servers +\S*data\/datacenter\/fra\.yaml\n/);
  expect(stderr).toMatch(/Templates:\n +\S*chrony\.conf\.epp\n$/);
  expect(stderr).not.toContain('ntp.fra.example.com');
});

test('--explain says that a default was used', () => {
  const { stderr } = epp([...CHRONY.toSpliced(1, 1, '-e', "<%= lookup('none') |$key| { 1 } %>"), '--explain']);
  expect(stderr).toMatch(/none +\(not set, so the default was used\)/);
});

test('--explain explains a render that fails', () => {
  const { status, stderr } = epp([...CHRONY.toSpliced(1, 1, '-e', "<%= $role %><%= lookup('none') %>"), '--explain']);
  expect(status).toBe(1);
  expect(stderr).toContain('    role\n');
  expect(stderr).toMatch(/none +\(not found\)/);
});

// Puppet gave these bytes and parameters.
test("a node's firewall rules are put together from its profiles' defined types", () => {
  const flags = ['--node', 'db01.example.com', ...SITE];
  expect(epp(['files', '/etc/nftables.conf', ...flags]).stdout).toBe(`# Managed by Puppet.
flush ruleset
table inet filter {
  chain input {
    type filter hook input priority filter; policy drop;
    iif lo accept
    ct state established,related accept
    ip saddr { 192.0.2.0/24 } tcp dport 5432 accept comment "postgresql"
    ip saddr { 198.51.100.0/24 } tcp dport 22 accept comment "ssh"
  }
}
`);
  const { resources } = JSON.parse(epp(['compile', ...flags]).stdout);
  const parametersOf = (type, title) => resources.find((each) => each.type === type && each.title === title).parameters;
  expect(parametersOf('Concat_file', '/etc/nftables.conf')).toEqual({ order: 'alpha' });
  expect([parametersOf('Stage', 'main'), parametersOf('Class', 'main')]).toEqual([{ name: 'main' }, { name: 'main' }]);
});

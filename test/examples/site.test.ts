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

test('--explain explains a render that fails', () => {
  const { status, stderr } = epp([...CHRONY.toSpliced(1, 1, '-e', "<%= $role %><%= lookup('none') %>"), '--explain']);
  expect(status).toBe(1);
  expect(stderr).toContain('    role\n');
  expect(stderr).toMatch(/none +\(not found\)/);
});

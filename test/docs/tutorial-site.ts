import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const SSHD_CONFIG = 'Port 22\nPermitRootLogin no\n';

/** As a Puppet server caches them. */
const factsOf = (name) => `--- !ruby/object:Puppet::Node::Facts
name: ${name}
values:
  clientcert: ${name}
  os: { name: Debian, family: Debian }
`;

const controlRepository = (sshModule) => ({
  Puppetfile: `mod 'ssh', git: '${sshModule}', tag: 'v1.0.0'\n`,
  'environment.conf': 'modulepath = site-modules:modules\n',
  'hiera.yaml': `version: 5
hierarchy:
  - { name: Secrets, lookup_key: eyaml_lookup_key, path: secrets.eyaml }
`,
  // The tutorial has no key, so nothing opens this.
  'data/secrets.eyaml': 'profile::app::password: ENC[PKCS7,c3RhbmRzIGZvciBhIGNpcGhlcnRleHQ=]\n',
  'bin/enc': `#!/bin/sh
case "$1" in
  app*) echo 'classes: [ssh, profile::app]' ;;
  *) echo 'classes: [ssh, profile::mail]' ;;
esac
`,
  'manifests/site.pp': 'node default {}\n',
  'site-modules/profile/manifests/app.pp': `class profile::app (String $password) {
  file { '/etc/app/password': content => $password }
  file { '/etc/app/licence': content => file('/srv/private/licence') }
}
`,
  'site-modules/profile/manifests/mail.pp': `class profile::mail {
  file { '/etc/aliases': content => generate('/usr/local/bin/aliases') }
}
`,
});

/**
 * Lays out what stands for the reader's own site: `control`, with a Puppetfile, eyaml, an ENC and two things that only
 * its Puppet server has, and the facts that the tutorial has the reader copy into it.
 */
export function layOutOwnSite(home, env) {
  const write = (folder, files) => {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
  };
  const commit = (cwd, tag) =>
    execFileSync('sh', ['-c', `git init -q -b production && git add . && git commit -qm ${tag} && git tag ${tag}`], {
      cwd,
      env,
      stdio: 'pipe',
    });

  const ssh = join(home, 'ssh');
  write(ssh, {
    'manifests/init.pp': "class ssh {\n  file { '/etc/ssh/sshd_config': content => epp('ssh/sshd_config.epp') }\n}\n",
    'templates/sshd_config.epp': SSHD_CONFIG,
  });
  commit(ssh, 'v1.0.0');
  write(ssh, { 'templates/sshd_config.epp': `${SSHD_CONFIG}PasswordAuthentication no\n` });
  commit(ssh, 'v1.1.0');

  const control = join(home, 'control');
  write(control, controlRepository(ssh));
  chmodSync(join(control, 'bin/enc'), 0o755);
  commit(control, 'deployed');
  for (const name of ['app01.example.com', 'mail01.example.com'])
    write(control, { [`facts/${name}.yaml`]: factsOf(name) });
}

import { machine, release, type } from 'node:os';
import { type SystemFiles, systemFile } from './system-files.ts';

/** Facter's names, by the `ID` of /etc/os-release, where they are not simply that in capitals. */
const NAMES: Readonly<Record<string, string>> = {
  almalinux: 'AlmaLinux',
  amzn: 'Amazon',
  arch: 'Archlinux',
  centos: 'CentOS',
  ol: 'OracleLinux',
  'opensuse-leap': 'openSUSE',
  'opensuse-tumbleweed': 'openSUSE',
  rhel: 'RedHat',
  sles: 'SLES',
};

const FAMILIES: readonly [RegExp, string][] = [
  [/\b(debian|ubuntu)\b/, 'Debian'],
  [/\b(rhel|fedora|centos)\b/, 'RedHat'],
  [/suse|\bsles\b/, 'Suse'],
  [/\barch\b/, 'Archlinux'],
];

function releaseOf(full: string): object {
  const [major, minor] = full.split('.');
  return { full, major, minor };
}

export function osFact(read: SystemFiles = systemFile): object {
  const hardware = machine();
  const osRelease = read('/etc/os-release');
  if (osRelease === undefined) {
    const name = type() === 'Windows_NT' ? 'windows' : type();
    return { architecture: hardware, family: name, hardware, name, release: releaseOf(release()) };
  }
  const field = (key: string): string | undefined => new RegExp(`^${key}=["']?(.*?)["']?$`, 'm').exec(osRelease)?.[1];
  const id = field('ID') ?? 'linux';
  const name = NAMES[id] ?? id[0].toUpperCase() + id.slice(1);
  const family = FAMILIES.find(([pattern]) => pattern.test(`${id} ${field('ID_LIKE') ?? ''}`))?.[1] ?? name;
  const full = (id === 'debian' ? read('/etc/debian_version') : undefined) ?? field('VERSION_ID') ?? release();
  const version = id === 'ubuntu' ? { full, major: full } : releaseOf(full);
  const enforce = read('/sys/fs/selinux/enforce');
  return {
    architecture: family === 'Debian' && hardware === 'x86_64' ? 'amd64' : hardware,
    distro: {
      codename: field('VERSION_CODENAME') || /\((.*)\)/.exec(field('VERSION') ?? '')?.[1],
      description: field('PRETTY_NAME'),
      id: id === 'rhel' ? 'RedHatEnterprise' : name,
      release: version,
    },
    family,
    hardware,
    name,
    release: version,
    selinux: { enabled: enforce !== undefined, enforced: enforce === undefined ? undefined : enforce === '1' },
  };
}

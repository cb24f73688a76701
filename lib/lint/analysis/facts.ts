import { declaredType } from '../../runtime/signature.ts';
import type { PuppetType } from '../../types/type.ts';

/** What Puppet sets in the top scope, and the facts that Facter, the agent and stdlib send under Puppet 8. */
export const TOP_SCOPE_NAMES: ReadonlySet<string> = new Set(
  `facts trusted server_facts environment module_name caller_module_name servername serverip serverip6 serverversion
  clientcert clientversion clientnoop puppetversion agent_specified_environment aio_agent_version
  augeas az_metadata cloud disks dmi ec2_metadata ec2_userdata env_windows_installdir facterversion filesystems
  fips_enabled gce hypervisors identity is_virtual kernel kernelmajversion kernelrelease kernelversion ldom
  load_averages memory mountpoints networking os partitions path processors ruby solaris_zones ssh system_profiler
  system_uptime timezone virtual xen zfs_featurenumbers zfs_version zpool_featureflags zpool_featurenumbers zpool_version
  is_pe pe_version pe_major_version pe_minor_version pe_patch_version package_provider service_provider root_home
  puppet_vardir puppet_environmentpath puppet_server`.split(/\s+/),
);

const PATHS_BY_TYPE: Readonly<Record<string, string>> = {
  Hash: `facts trusted server_facts trusted.extensions os os.release os.distro os.distro.release os.selinux networking
    networking.interfaces memory memory.system memory.swap processors disks partitions mountpoints dmi identity ssh
    system_uptime load_averages ruby`,
  String: `environment trusted.certname trusted.hostname kernel kernelrelease kernelversion kernelmajversion virtual
    timezone os.name os.family os.architecture os.hardware os.release.full os.release.major os.release.minor
    os.distro.codename os.distro.id networking.fqdn networking.hostname networking.domain networking.ip
    networking.ip6 networking.mac networking.netmask networking.network networking.primary memory.system.total`,
  Integer: `processors.count processors.physicalcount memory.system.total_bytes memory.system.available_bytes
    memory.swap.total_bytes networking.mtu system_uptime.seconds system_uptime.hours system_uptime.days`,
  Boolean: 'is_virtual fips_enabled os.selinux.enabled identity.privileged',
  'Array[String]': 'processors.models',
};

const TYPES = new Map(
  Object.entries(PATHS_BY_TYPE).flatMap(([type, paths]) => paths.split(/\s+/).map((path) => [path, type])),
);

/** For a path such as `os.family` or `trusted.certname`. A node may lack the fact, which the type leaves out. */
export function factType(path: string): PuppetType | undefined {
  const type = TYPES.get(path.replace(/^facts\./, ''));
  return type === undefined ? undefined : declaredType(type);
}

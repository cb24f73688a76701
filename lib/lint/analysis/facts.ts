import { declaredType } from '../../runtime/signature.ts';
import { isReservedVariable } from '../../runtime/top-scope.ts';
import type { Node } from '../../syntax/ast.ts';
import { withoutLeadingColons } from '../../syntax/names.ts';
import type { PuppetType } from '../../types/type.ts';
import type { Analysis } from '../rule.ts';
import { asCall, literalText } from './calls-and-literals.ts';
import { assignedValues, FURTHEST } from './origins.ts';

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
    networking.ip6 networking.mac networking.netmask networking.network networking.primary memory.system.total
    memory.system.available memory.system.used memory.system.capacity memory.swap.total os.distro.release.full
    os.distro.release.major os.distro.release.minor os.macosx.version.full os.macosx.version.major
    os.macosx.version.minor os.windows.release_id ruby.version augeas.version system_uptime.uptime puppetversion
    facterversion clientversion serverversion server_facts.serverversion aio_agent_version operatingsystemrelease
    operatingsystemmajrelease lsbdistrelease lsbmajdistrelease lsbminordistrelease rubyversion memorysize`,
  Integer: `processors.count processors.physicalcount memory.system.total_bytes memory.system.available_bytes
    memory.swap.total_bytes networking.mtu system_uptime.seconds system_uptime.hours system_uptime.days
    memory.system.used_bytes memory.swap.available_bytes memory.swap.used_bytes processors.cores processors.threads
    identity.uid identity.gid processorcount physicalprocessorcount uptime_seconds uptime_hours uptime_days`,
  Boolean: 'is_virtual fips_enabled os.selinux.enabled identity.privileged',
  'Array[String]': 'processors.models',
};

const TYPES = new Map(
  Object.entries(PATHS_BY_TYPE).flatMap(([type, paths]) => paths.split(/\s+/).map((path) => [path, type])),
);

/** Where there is no parameter list, these are facts all the same: nobody passes a value by such a name. */
const UNMISTAKABLE = /^os\.\w+\.|^processors\.|^(kernel|puppet|facter|operatingsystem|lsb)\w*(version|release)$/;

/** The type of a well-known fact, however it is read. A node may lack the fact, which the type leaves out. */
export function factTypeOf(analysis: Analysis, node: Node): PuppetType | undefined {
  const type = TYPES.get(pathOf(analysis, node, [], FURTHEST)?.replace(/^facts\./, '') ?? '');
  return type === undefined ? undefined : declaredType(type);
}

/** Such as `facts.os.family` or `trusted.certname`. `keys` are those that are then looked up in the node's value. */
function pathOf(analysis: Analysis, node: Node, keys: readonly string[], steps: number): string | undefined {
  if (steps === 0) return undefined;
  const below = (target: Node, written: readonly Node[], dotted = false): string | undefined => {
    const texts = written.map(literalText);
    if (!texts.every((text): text is string => text !== undefined && (dotted || !text.includes('.')))) return undefined;
    return pathOf(analysis, target, [...texts, ...keys], steps - 1);
  };
  if (node.kind === 'access') return node.keys.length === 1 ? below(node.target, node.keys) : undefined;
  if (node.kind === 'variable') {
    if (analysis.bindingOf(node)) {
      const values = keys.length > 0 ? assignedValues(analysis, node) : [];
      return values.length === 1 ? below(values[0], []) : undefined;
    }
    const path = [withoutLeadingColons(node.name), ...keys].join('.');
    // Without a parameter list, a value may hide any name but those that Puppet reserves.
    const hidden = !analysis.template.parameters && !node.name.startsWith('::') && !isReservedVariable(node.name);
    return hidden && !UNMISTAKABLE.test(path) ? undefined : path;
  }
  const call = asCall(node);
  if (!call || call.lambda || call.args.length === 0) return undefined;
  const [first, ...rest] = call.args;
  if (call.name === 'dig') return below(first, rest);
  // The type of a default is not the fact's, but a fact that is nearly always there decides what comes of the call.
  if (call.name === 'get') return rest.length > 0 ? below(first, [rest[0]], true) : undefined;
  const text = literalText(first);
  if (text === undefined) return undefined;
  const isFact = call.name === 'fact' || (call.name === 'getvar' && /^(::|(facts|trusted)\.)/.test(text));
  const path = [withoutLeadingColons(text), ...keys].join('.');
  return isFact || (call.name === 'getvar' && UNMISTAKABLE.test(path)) ? path : undefined;
}

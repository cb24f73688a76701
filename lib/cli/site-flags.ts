import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { environmentLayout } from '../engine/layout.ts';
import { STRICT, type Strictness } from '../runtime/render.ts';
import { DiskFiles } from '../stores/local/disk-files.ts';
import { fail } from '../syntax/diagnostic.ts';
import { didYouMean } from '../syntax/suggest.ts';
import { type Arguments, type Flags, misuse } from './command.ts';

const DEFAULT_ENVIRONMENT = 'production';
const STRICT_LEVELS = ['off', 'warning', 'error'] as const;

/** Where code and facts are, and how strictly code is read. All but `factsdir` are Puppet's settings. */
export const SITE_FLAGS: Flags = {
  modulepath: { value: 'DIRS', help: `Folders of modules, separated by '${delimiter}' (default: the environment's)` },
  environment: { value: 'NAME', help: `The environment (default ${DEFAULT_ENVIRONMENT})` },
  environmentpath: { value: 'DIRS', help: 'Folders of environments (default $codedir/environments)' },
  basemodulepath: { value: 'DIRS', help: 'Folders of modules that all environments share' },
  codedir: { value: 'DIR', help: "Puppet's code folder" },
  confdir: { value: 'DIR' },
  factsdir: { value: 'DIR', help: 'A folder of <node>.json or <node>.yaml facts' },
  strict: { value: 'LEVEL', choices: STRICT_LEVELS, help: `What doubtful code causes (default ${STRICT.strict})` },
  strict_variables: { help: 'An unknown variable is an error (default); --no-strict_variables leaves it to --strict' },
};

export interface Site {
  readonly modulepath: string[];
  readonly environment: string;
  readonly strictness: Strictness;
}

export function siteOf(args: Arguments): Site {
  const settings = locationsOf(args);
  const { environment } = settings;
  const shared = foldersIn(settings.basemodulepath);
  const root = environmentFolder(environment, foldersIn(settings.environmentpath));
  const given = args.text('modulepath');
  const own = (): string[] => (root === undefined ? [] : environmentLayout(new DiskFiles(), root).modulepath);
  return {
    modulepath: given === undefined ? [...new Set([...own(), ...shared])] : foldersIn(expand(given, settings)),
    environment,
    strictness: {
      strict: STRICT_LEVELS.find((level) => level === args.text('strict')) ?? STRICT.strict,
      strictVariables: args.switch('strict_variables') ?? STRICT.strictVariables,
    },
  };
}

/** The settings in effect, in the form of puppet.conf. */
export function configurationOf(args: Arguments): string {
  const { modulepath, strictness } = siteOf(args);
  const settings = {
    ...locationsOf(args),
    modulepath: modulepath.join(delimiter),
    strict: strictness.strict,
    strict_variables: strictness.strictVariables,
  };
  const lines = Object.entries(settings).map(([name, value]) => `${name} = ${value}\n`);
  return `[main]\n${lines.join('')}`;
}

/** The settings that lead to the module path. Each may use those before it, as in `$codedir/modules`. */
function locationsOf(args: Arguments): Record<string, string> {
  const base = process.getuid?.() === 0 ? '/etc/puppetlabs' : join(homedir(), '.puppetlabs/etc');
  const defaults = {
    environment: DEFAULT_ENVIRONMENT,
    confdir: join(base, 'puppet'),
    codedir: join(base, 'code'),
    environmentpath: '$codedir/environments',
    basemodulepath: `$codedir/modules${delimiter}/opt/puppetlabs/puppet/modules`,
  };
  const settings: Record<string, string> = {};
  for (const [name, usual] of Object.entries(defaults)) settings[name] = expand(args.text(name) ?? usual, settings);
  return settings;
}

function expand(text: string, settings: Record<string, string>): string {
  return text.replace(/\$(?:(\w+)|\{(\w+)\})/g, (written, bare, braced) =>
    Object.hasOwn(settings, bare ?? braced) ? settings[bare ?? braced] : written,
  );
}

function foldersIn(list: string): string[] {
  return list
    .split(delimiter)
    .filter(Boolean)
    .map((folder) => resolve(folder.replace(/^~(?=\/|$)/, homedir)));
}

/** As in Puppet, only the default environment needs no folder. */
function environmentFolder(name: string, parents: readonly string[]): string | undefined {
  if (!/^\w+$/.test(name)) misuse(`An environment's name has only letters, digits and '_', unlike '${name}'`);
  const root = parents.map((parent) => join(parent, name)).find((folder) => existsSync(folder));
  if (root !== undefined || name === DEFAULT_ENVIRONMENT) return root;
  const files = new DiskFiles();
  const known = parents.flatMap((parent) => files.list(parent) ?? []).map((entry) => entry.name);
  return fail(
    'unknown-environment',
    `There is no environment '${name}' in ${parents.join(delimiter)}`,
    didYouMean(name, known) ?? 'Say where it is with --environmentpath or --codedir.',
  );
}

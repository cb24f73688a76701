import type { ModulePath } from '../../environment/module-path.ts';
import { variablesNamedIn } from '../../ruby/erb.ts';
import { ENVIRONMENT_NAME } from '../../service/names.ts';
import { DiskFiles } from '../../stores/local/disk-files.ts';
import { decodeSource } from '../../syntax/decode.ts';
import { fail } from '../../syntax/diagnostic.ts';
import type { Site } from '../flags/site-flags.ts';
import { EditedCode } from './edited-code.ts';
import { sampleValues } from './samples/sample-values.ts';

const CLASS_OF_VARIABLE = /\$\{?(?:::)?((?:[a-z]\w*::)+)\w/g;

/** The default one first. */
export function environmentsOf({ environment, environmentpath = [] }: Site): string[] {
  const files = new DiskFiles();
  const names = environmentpath
    .flatMap((folder) => files.list(folder) ?? [])
    .filter(({ name, kind }) => kind === 'folder' && ENVIRONMENT_NAME.test(name))
    .map(({ name }) => name);
  return [...new Set([environment, ...names.sort()])];
}

export interface OpenedTemplate {
  readonly source: string;
  /** Puppet source, for the user to start from. */
  readonly values: string;
  /** Those that are likely to set its variables. */
  readonly classes: readonly string[];
  readonly moduleClasses: readonly string[];
}

/** Fails for any name but that of an .epp or .erb file in a module's `templates`, within the bounds that a render has. */
export function openTemplate(site: Site, environment: string, name: string): OpenedTemplate {
  const code = new EditedCode(site, environment);
  const { modulePath } = code;
  const path = code.pathOf(name);
  const bytes = path === undefined ? undefined : modulePath.read(path);
  if (!bytes) fail('unknown-template', `There is no template '${name}'`);
  const source = decodeSource(name, bytes).text;
  const moduleClasses = classesOf(name.split('/')[0], modulePath);
  if (name.endsWith('.epp')) {
    const values = sampleValues(site, environment, source);
    return { source, values, classes: classesReadBy(source, modulePath), moduleClasses };
  }
  return { source, values: erbValues(source), classes: callerOf(name, moduleClasses, modulePath), moduleClasses };
}

/** In comments, since a value would hide the class's variable or the fact of that name. */
function erbValues(source: string): string {
  const named = variablesNamedIn(source);
  const names = named === 'any' ? [] : named.filter((name) => !['facts', 'trusted'].includes(name));
  return names.length === 0 ? '{}' : `{\n${names.map((name) => `  # '${name}' => undef,\n`).join('')}}`;
}

/** ERB sees the variables of the class that calls it. This guesses the first of its module that names the file. */
function callerOf(template: string, moduleClasses: readonly string[], modulePath: ModulePath): string[] {
  const caller = moduleClasses.find((name) => {
    const path = modulePath.definitionPath('manifests', name.includes('::') ? name : `${name}::init`);
    const text = new TextDecoder().decode(path === undefined ? undefined : modulePath.read(path));
    return /^\s*class\s/m.test(text) && text.includes(template.slice(template.indexOf('/')));
  });
  return caller === undefined ? [] : [caller];
}

/** A guess from the text, so that it works on a broken template too. A module's main class sets up its others. */
function classesReadBy(source: string, modulePath: ModulePath): string[] {
  const named = [...source.matchAll(CLASS_OF_VARIABLE)].map(([, prefix]) => prefix.slice(0, -'::'.length));
  const wanted = new Set(named.flatMap((name) => [moduleOf(name), name]));
  return [...wanted].filter((name) => classesOf(moduleOf(name), modulePath).includes(name));
}

function classesOf(module: string, modulePath: ModulePath): string[] {
  const names = modulePath.definedNames(module, 'manifests');
  return names.map((name) => (name === `${module}::init` ? module : name)).sort();
}

function moduleOf(name: string): string {
  return name.split('::')[0];
}

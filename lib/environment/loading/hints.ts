// The likeliest remedy for a name that the module path doesn't have.
import { canonicalName } from '../../syntax/names.ts';
import { didYouMean } from '../../syntax/suggest.ts';
import type { ModulePath } from '../module-path.ts';

function moduleHint(module: string, { modules }: ModulePath): string | undefined {
  if (modules.has(module)) return undefined;
  const near = didYouMean(module, modules.keys());
  return `The module path has no module '${module}'.${near ? ` ${near}` : ''}`;
}

export function templateHint(name: string, modulePath: ModulePath): string | undefined {
  const [module, ...rest] = name.split('/');
  if (module === '' || rest.length === 0) return "A template is named as 'module/file.epp'.";
  const absent = moduleHint(module, modulePath);
  if (absent) return absent;
  if (rest[0] === 'templates') return `Did you mean '${[module, ...rest.slice(1)].join('/')}'?`;
  return didYouMean(rest.join('/'), modulePath.filesIn(module, 'templates'), `${module}/`);
}

export function typeHint(written: string, modulePath: ModulePath): string | undefined {
  const [module, ...rest] = canonicalName(written).split('::');
  if (rest.length === 0) return undefined;
  // stdlib's functions work without the module, so its absence comes as a surprise.
  if (module === 'stdlib' && !modulePath.modules.has(module)) {
    return "Only stdlib's functions are built in. For its types, put the module puppetlabs-stdlib on the module path.";
  }
  const known = modulePath
    .definedNames(module, 'types')
    .map((each) => each.replace(/\b[a-z]/g, (c) => c.toUpperCase()));
  return moduleHint(module, modulePath) ?? didYouMean(written, known);
}

export function classHint(name: string, modulePath: ModulePath): string | undefined {
  const [module] = name.split('::');
  const known = modulePath.definedNames(module, 'manifests').map((each) => each.replace(/^(\w+)::init$/, '$1'));
  return moduleHint(module, modulePath) ?? didYouMean(name, known);
}

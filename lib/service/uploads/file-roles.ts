/** What Puppet loads a file as. */
export type Role =
  | { readonly kind: 'template'; readonly name?: string }
  | { readonly kind: 'manifest' }
  | { readonly kind: 'hiera'; readonly isConfig: boolean };

const CODE_FOLDERS = ['manifests', 'functions', 'types'];
const DATA_FOLDERS = ['data', 'hieradata'];
const DATA_FILE = /\.(e?yaml|yml|json)$/;

/** Puppet compiles nothing in these, and what looks like code there is often invalid on purpose. */
const UNLOADED_FOLDERS = ['spec', 'test', 'tests', 'examples', 'files', 'plans', 'tasks', 'scripts'];
/** Likewise in a module. At the top of an environment, these may well hold modules. */
const UNLOADED_IN_MODULES = ['lib', 'vendor', 'pkg', 'docs', 'acceptance'];

const AREAS = new Set(['templates', ...CODE_FOLDERS, ...DATA_FOLDERS, ...UNLOADED_FOLDERS]);

/** Whether no file below this folder of an environment has a role, so that a walk can skip it. */
export function isUnloaded(folder: string): boolean {
  const folders = folder.split('/');
  const area = folders[areaIndex(folders)];
  return folders.some(isHidden) || UNLOADED_FOLDERS.includes(area) || UNLOADED_IN_MODULES.includes(area);
}

/** Goes by the path within the environment alone, so that a verdict depends on no other file. */
export function roleOf(path: string): Role | undefined {
  const folders = path.split('/');
  if (folders.some(isHidden)) return undefined;
  const file = folders.pop() as string;
  const index = areaIndex(folders);
  if (index < 0) {
    if (file === 'hiera.yaml') return { kind: 'hiera', isConfig: true };
    // environment.conf may name a main manifest outside manifests/, but a module's loose .pp file is never read.
    return file.endsWith('.pp') && folders.length < 2 ? { kind: 'manifest' } : undefined;
  }
  const area = folders[index];
  if (CODE_FOLDERS.includes(area) && file.endsWith('.pp')) return { kind: 'manifest' };
  if (DATA_FOLDERS.includes(area) && DATA_FILE.test(file)) return { kind: 'hiera', isConfig: false };
  if (area !== 'templates' || !file.endsWith('.epp')) return undefined;
  if (index === 0) return { kind: 'template' };
  return { kind: 'template', name: [folders[index - 1], ...folders.slice(index + 1), file].join('/') };
}

/**
 * The folder that says what its files are: the environment's own, or else a module's. The second folder is a
 * module's name, which may be `files` or `data`.
 */
function areaIndex(folders: readonly string[]): number {
  if (folders[0] === 'overlay' && folders[1] === 'functions') return 1;
  return folders.findIndex(
    (name, index) => index !== 1 && (AREAS.has(name) || (index > 1 && UNLOADED_IN_MODULES.includes(name))),
  );
}

function isHidden(name: string): boolean {
  return name === '' || name.startsWith('.');
}

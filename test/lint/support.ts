import { Engine } from '../../lib/engine/engine.ts';
import { lintWith } from '../../lib/engine/lint.ts';

const ROOT = '/modules';

/** An engine whose module path holds `given`, by paths such as `ntp/manifests/init.pp`. */
export function engineWith(given = {}) {
  const contents = new Map(Object.entries(given).map(([path, text]) => [`${ROOT}/${path}`, Buffer.from(`${text}`)]));
  const list = (folder) => {
    const below = [...contents.keys()].filter((path) => path.startsWith(`${folder}/`));
    const kinds = new Map(
      below
        .map((path) => path.slice(folder.length + 1).split('/'))
        .map(([name, more]) => [name, more ? 'folder' : 'file']),
    );
    return below.length === 0 ? undefined : [...kinds.keys()].sort().map((name) => ({ name, kind: kinds.get(name) }));
  };
  return new Engine({ files: { revision: 0, read: (path) => contents.get(path), list }, modulepath: [ROOT] });
}

/** The findings for a template of the module `demo`. */
export function lint(source, given = {}) {
  return lintWith(engineWith(given), { source, name: `${ROOT}/demo/templates/subject.epp` }).diagnostics;
}

export function codes(source, given = {}) {
  return lint(source, given).map(({ code }) => code);
}

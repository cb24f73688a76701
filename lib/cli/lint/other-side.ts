import { basename, join, relative, sep } from 'node:path';
import { MAY_CALL } from '../../lint/callers/callers.ts';
import { Mentions } from '../../lint/callers/mentions.ts';
import { unlessFaulty } from '../../lint/modules.ts';
import { withEpp } from '../../syntax/names.ts';
import { filesUnder, isLoadedManifest, textOf } from './code-files.ts';
import type { Neighbourhood, Workspace } from './workspace.ts';

const MAY_NAME_TEMPLATES = /\.(pp|epp|erb|rb|e?yaml|yml|json)$/;

/** A template in a module. `name` is as in a call. */
interface Placed {
  readonly path: string;
  readonly name: string;
  readonly module: string;
  readonly folder: string;
  readonly around: Neighbourhood;
}

/** Finds the code that uses templates. Each folder is listed once, however many templates can be seen from it. */
export class OtherSide {
  readonly #workspace: Workspace;
  readonly #templates: readonly Placed[];
  readonly #listings = new Map<string, readonly string[]>();
  readonly #mentions = new Mentions();
  readonly #mentionsRead = new Set<string>();

  /** `templates` are the absolute paths of those that are being linted. */
  constructor(workspace: Workspace, templates: readonly string[]) {
    this.#workspace = workspace;
    this.#templates = templates.flatMap((path) => {
      const { around, module, folder } = workspace.placeOf(path);
      if (module === undefined || folder === undefined) return [];
      const name = `${module}/${relative(join(folder, 'templates'), path).replaceAll(sep, '/')}`;
      return [{ path, name, module, folder, around }];
    });
  }

  /** The files, other than `linted`, that may call the templates, each with a test for the names that matter in it. */
  callers(linted: ReadonlySet<string>): Map<string, (name: string) => boolean> {
    const byFolder = new Map<string, Placed[]>();
    for (const template of this.#templates) {
      if (!byFolder.get(template.folder)?.push(template)) byFolder.set(template.folder, [template]);
    }
    const callers = new Map<string, (name: string) => boolean>();
    const moduleNames = new Set(this.#templates.map(({ module }) => module));
    for (const [root, own] of rootsAround(this.#templates)) {
      for (const path of this.#filesIn(root)) {
        if (linted.has(path) || !(isLoadedManifest(path) || path.endsWith('.epp'))) continue;
        const text = textOf(this.#workspace.disk, path);
        if (!MAY_CALL.test(text)) continue;
        const named = [own ?? '', ...(text.match(/\b\w+(?=['"/])/g) ?? [])];
        if (!named.some((module) => moduleNames.has(module))) continue;
        // By folder, since the caller may see another copy of the module.
        const { modules } = this.#workspace.placeOf(path).around;
        callers.set(path, (name) => this.#concerns(name, byFolder.get(modules.get(name.split('/')[0]) ?? '') ?? []));
      }
    }
    return callers;
  }

  /** The templates that nothing names, among those that are wanted and whose modules have manifests. */
  unused(isWanted: (template: Placed) => boolean): Placed[] {
    const { disk } = this.#workspace;
    const candidates = this.#templates.filter((each) => isWanted(each) && disk.list(join(each.folder, 'manifests')));
    const left = candidates.filter((template) => !this.#isNamedAtHome(template));
    for (const [root, module] of rootsAround(left)) this.#readMentions(root, module);
    return left.filter(({ name }) => !this.#mentions.has(name));
  }

  /** A template that its module never names may have been renamed, so then calls of missing ones concern it too. */
  #concerns(name: string, templates: readonly Placed[]): boolean {
    if (templates.length === 0) return false;
    if (templates.some((each) => each.name === name || each.name === withEpp(name))) return true;
    const path = join(templates[0].folder, 'templates', name.slice(templates[0].module.length));
    const exists = [path, withEpp(path)].some((each) => unlessFaulty(() => this.#workspace.disk.read(each)));
    return !exists && templates.some((each) => !this.#isNamedAtHome(each));
  }

  #isNamedAtHome({ folder, module, name }: Placed): boolean {
    this.#readMentions(folder, module);
    return this.#mentions.has(name);
  }

  #readMentions(root: string, module: string | undefined): void {
    if (this.#mentionsRead.has(root)) return;
    this.#mentionsRead.add(root);
    const templates = join(root, 'templates') + sep;
    for (const path of this.#filesIn(root)) {
      const own = path.startsWith(templates)
        ? `${module}/${path.slice(templates.length).replaceAll(sep, '/')}`
        : undefined;
      this.#mentions.add(textOf(this.#workspace.disk, path), module, own);
    }
  }

  /** Of a module, or of an environment without its modules. */
  #filesIn(root: string): readonly string[] {
    const known = this.#listings.get(root);
    if (known) return known;
    const enters = (folder: string): boolean => folder !== join(root, 'files') && !this.#workspace.isModulePath(folder);
    const all = unlessFaulty(() => filesUnder(this.#workspace.disk, root, enters)) ?? [];
    const files = all.filter((path) => MAY_NAME_TEMPLATES.test(path) && basename(path) !== 'checksums.json');
    this.#listings.set(root, files);
    return files;
  }
}

/** The folders of the modules that can be seen from these templates, with their names, and of their environments. */
function rootsAround(templates: readonly Placed[]): Map<string, string | undefined> {
  const roots = new Map<string, string | undefined>();
  for (const { modules, environmentRoot } of new Set(templates.map(({ around }) => around))) {
    if (environmentRoot !== undefined) roots.set(environmentRoot, undefined);
    for (const [name, folder] of modules) roots.set(folder, name);
  }
  return roots;
}

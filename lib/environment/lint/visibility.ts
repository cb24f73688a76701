import { readJson } from '../../formats/json/read.ts';
import { unlessFaulty } from '../../lint/modules.ts';
import { decodeSource } from '../../syntax/decode.ts';
import { Hash } from '../../values/hash.ts';
import { isList } from '../../values/value.ts';
import type { ModulePath } from '../module-path.ts';
import { Spellings } from './misspellings.ts';

const moduleSpellings = new WeakMap<ModulePath, Spellings>();

/** How much of the code that a template could use is on the module path. */
export class Visibility {
  /** The module whose template it is, even if that isn't on the module path. */
  readonly home: string | undefined;
  readonly #modulePath: ModulePath;

  constructor(modulePath: ModulePath, path: string) {
    this.#modulePath = modulePath;
    const inside = modulePath.folders
      .map((folder) => path.slice(folder.length + 1).split('/')[0])
      .find((name) => path.startsWith(`${modulePath.folderOf(name)}/`));
    this.home = inside ?? /(?:^|\/)([a-z]\w*)\/templates\//.exec(path)?.[1];
  }

  has(module: string, entry: string): boolean {
    const root = this.#modulePath.folderOf(module);
    return root !== undefined && (this.#modulePath.files.list(root) ?? []).some(({ name }) => name === entry);
  }

  /** A module with neither manifests nor Ruby is taken for an extract, which may have left anything behind. */
  isWhole(module: string): boolean {
    return this.has(module, 'manifests') || this.has(module, 'lib');
  }

  /** Whether a module that is absent is more likely a slip for one that is there. */
  isMisspelt(module: string): boolean {
    const { modules } = this.#modulePath;
    if (modules.has(module) || module === this.home) return false;
    if (this.home !== undefined && this.#dependenciesOf(this.home)?.includes(module)) return false;
    const spellings = moduleSpellings.get(this.#modulePath) ?? new Spellings(modules.keys());
    moduleSpellings.set(this.#modulePath, spellings);
    return spellings.hasOneNear(module);
  }

  /** A name with no namespace may come from any module. `unstated`: nothing says which modules the template needs. */
  ofGlobalNames(): 'whole' | 'partial' | 'unstated' {
    const { home } = this;
    if (home === undefined) return 'unstated';
    const needed = new Set([home]);
    for (const module of needed) {
      // eppic has stdlib's functions itself.
      if (!this.isWhole(module) && module !== 'stdlib') return 'partial';
      for (const each of this.#dependenciesOf(module) ?? []) needed.add(each);
    }
    return this.#dependenciesOf(home) ? 'whole' : 'unstated';
  }

  /** Undefined without a metadata.json that can be read. */
  #dependenciesOf(module: string): string[] | undefined {
    if (!this.has(module, 'metadata.json')) return undefined;
    const path = `${this.#modulePath.folderOf(module)}/metadata.json`;
    const bytes = this.#modulePath.read(path);
    const metadata = bytes && unlessFaulty(() => readJson(decodeSource(path, bytes).text, path));
    if (!(metadata instanceof Hash)) return undefined;
    const listed = metadata.get('dependencies') ?? null;
    return (isList(listed) ? listed : []).flatMap((each) => {
      const name = each instanceof Hash ? each.get('name') : undefined;
      return typeof name === 'string' ? [name.replace(/^.*[-/]/, '')] : [];
    });
  }
}

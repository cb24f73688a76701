import type { Files, FolderEntry } from '../../environment/files.ts';

/** A folder for the module path. It is not on the disk. */
export const MOUNT = '/<modules>';
const MOUNTED_PATH = new RegExp(`${MOUNT}/(\\w+)`, 'g');

/** The disk, with some modules also in MOUNT under their proper names, wherever they are checked out. */
export class MountedModules implements Files {
  readonly #disk: Files;
  readonly #folders: ReadonlyMap<string, string>;
  readonly #names: ReadonlyMap<string, string>;

  /** `folders` has each module's folder, by name. What can't be a module's name is left out. */
  constructor(disk: Files, folders: ReadonlyMap<string, string>) {
    this.#disk = disk;
    this.#folders = new Map([...folders].filter(([name]) => /^\w+$/.test(name)));
    this.#names = new Map([...this.#folders].reverse().map(([name, folder]) => [folder, name]));
  }

  get folders(): string[] {
    return [...this.#folders.values()];
  }

  nameOf(folder: string): string | undefined {
    return this.#names.get(folder);
  }

  get revision(): number {
    return this.#disk.revision;
  }

  read(path: string): Uint8Array | undefined {
    return this.#disk.read(this.onDisk(path));
  }

  list(path: string): readonly FolderEntry[] | undefined {
    if (path !== MOUNT) return this.#disk.list(this.onDisk(path));
    return [...this.#folders.keys()].sort().map((name) => ({ name, kind: 'folder' }));
  }

  /** Puts the real folders back in a path, or in a message that names some. */
  onDisk(text: string): string {
    return text.replace(MOUNTED_PATH, (written, name) => this.#folders.get(name) ?? written);
  }
}

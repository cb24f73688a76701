// The files that the sandbox starts from. scripts/ruby/build-image.ts makes them.

import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fail } from '../../syntax/diagnostic.ts';
import type { Snapshot } from './machine.ts';
import { type Module, wasm } from './webassembly.ts';

/** Where Ruby's standard library is, inside the sandbox. */
export const LIBRARY_ROOT = '/.ruby';

export function isInLibrary(path: string): boolean {
  return path === LIBRARY_ROOT || path.startsWith(`${LIBRARY_ROOT}/`);
}

/** What `image.json` holds. */
export interface ImageManifest extends Omit<Snapshot, 'runs'> {
  /** Where each part of `memory.bin` belongs, in order. */
  readonly runs: readonly (readonly [address: number, length: number])[];
  /** The files of `library.bin`, by their paths under LIBRARY_ROOT. */
  readonly library: Readonly<Record<string, readonly [offset: number, length: number]>>;
}

/** Ruby, its memory once it has loaded our Puppet API, and its standard library. */
export class Image {
  readonly module: Module;
  readonly snapshot: Snapshot;
  readonly #folder: string;
  readonly #index: ImageManifest['library'];
  #library: Buffer | undefined;

  constructor(folder: string) {
    const { library, runs, ...rest }: ImageManifest = JSON.parse(readFileSync(join(folder, 'image.json'), 'utf8'));
    const memory = readFileSync(join(folder, 'memory.bin'));
    let end = 0;
    const placed = runs.map(([address, length]) => {
      end += length;
      return { address, bytes: memory.subarray(end - length, end) };
    });
    this.module = new wasm.Module(readFileSync(join(folder, 'ruby.wasm')));
    this.snapshot = { ...rest, runs: placed };
    this.#folder = folder;
    this.#index = library;
  }

  libraryFile(path: string): Uint8Array | undefined {
    if (!Object.hasOwn(this.#index, path)) return undefined;
    const [offset, length] = this.#index[path];
    this.#library ??= readFileSync(join(this.#folder, 'library.bin'));
    return this.#library.subarray(offset, offset + length);
  }

  isLibraryFolder(path: string): boolean {
    return path === '' || Object.keys(this.#index).some((file) => file.startsWith(`${path}/`));
  }
}

let image: Image | undefined;
let prepare: (() => void) | undefined;

/** For what suits the process to Ruby, and would be a waste without it. */
export function beforeRubyLoads(work: () => void): void {
  prepare = work;
}

export function rubyImage(): Image {
  if (!image) prepare?.();
  image ??= new Image(imageFolder());
  return image;
}

/**
 * A build has a folder `ruby` beside its bundles, or above them, and a Lambda function is told where its layer is.
 * Sources have theirs made on first use.
 */
function imageFolder(): string {
  const here = fileURLToPath(import.meta.url);
  if (here.endsWith('.ts')) {
    const script = join(dirname(here), '../../../scripts/ruby/cached-image.ts');
    // An import would add to the start of every command.
    const { execFileSync } = process.getBuiltinModule('node:child_process');
    return execFileSync(process.execPath, [script], { encoding: 'utf8' }).trim();
  }
  const folders = ['ruby', '../ruby', '../../ruby'].map((path) => join(dirname(here), path));
  if (process.env.EPP_RUBY_FOLDER) folders.unshift(process.env.EPP_RUBY_FOLDER);
  const found = folders.find((folder) => existsSync(join(folder, 'image.json')));
  return found ?? fail('unsupported', `Ruby is missing from this installation of eppic: there is no ${folders[0]}`);
}

import { realpathSync } from 'node:fs';
import { posix } from 'node:path';
import { Engine } from '../../engine/engine.ts';
import type { Explanation } from '../../engine/explain/recorder.ts';
import type { Files } from '../../environment/files.ts';
import { ModulePath } from '../../environment/module-path.ts';
import { DiskFiles } from '../../stores/local/disk-files.ts';
import {
  boundsOf,
  type EnvironmentsOptions,
  type Locations,
  locateConfined,
  withAbsolutePaths,
} from '../../stores/local/environments.ts';
import { type Diagnostic, fail } from '../../syntax/diagnostic.ts';
import type { Site } from '../flags/site-flags.ts';

/** Each edited template's text, by its name. */
export type Edits = Readonly<Record<string, string>>;

/** The page opens nothing but the .epp and .erb files in a module's `templates`. */
export function isEditable(name: string): boolean {
  const [module, ...rest] = name.split(/[\\/]/);
  return module !== '' && !rest.includes('..') && /\.(epp|erb)$/.test(name);
}

/** An environment as it is on disk, within the bounds that a render has, and as it would be with edits saved. */
export class EditedCode {
  readonly saved: Files;
  readonly modulePath: ModulePath;
  readonly #site: EnvironmentsOptions;
  readonly #locations: Locations;

  constructor(site: Site, environment: string) {
    this.#site = withAbsolutePaths(site);
    this.#locations = locateConfined(new DiskFiles(), this.#site, environment);
    this.saved = new DiskFiles(boundsOf(this.#site, this.#locations));
    this.modulePath = new ModulePath(this.saved, this.#locations.modulepath, true);
  }

  pathOf(name: string): string | undefined {
    return isEditable(name) ? this.modulePath.resolve('templates', name) : undefined;
  }

  /** Saving a file changes every link to it too, so an edit goes by where a path leads. Nothing is written. */
  with(edits: Edits): Files {
    const texts = new Map<string, Uint8Array>();
    for (const [name, text] of Object.entries(edits)) {
      const path = this.pathOf(name) ?? fail('unknown-template', `There is no template '${name}' to edit`);
      const real = realPathOf(path);
      if (texts.has(real)) fail('bad-request', `'${name}' is the same file as another edited template`, 'Revert one.');
      texts.set(real, Buffer.from(text));
    }
    return {
      revision: 0,
      read: (path) => texts.get(realPathOf(path)) ?? this.saved.read(path),
      list: (path) => this.saved.list(path),
    };
  }

  /** Undefined without edits, where the caller's own engine has already parsed the code. */
  engineWith(edits: Edits): Engine | undefined {
    return Object.keys(edits).length > 0 ? this.engineOn(this.with(edits)) : undefined;
  }

  engineOn(files: Files): Engine {
    const { strictness, limits, eyamlKey } = this.#site;
    return new Engine({ ...this.#locations, files, strictness, limits, eyamlKey });
  }

  /** A template's name, or else a path from the environment's folder. */
  nameOf(path: string): string {
    for (const [module, folder] of this.modulePath.modules) {
      const templates = `${folder}/templates/`;
      if (path.startsWith(templates)) return `${module}/${path.slice(templates.length)}`;
    }
    const root = this.#locations.environmentRoot;
    return root !== undefined && path.startsWith(`${root}/`) ? posix.relative(root, path) : path;
  }

  /** What was read, with its files named as the page names them. */
  explained({ hiera, templates, ...rest }: Explanation): Explanation {
    const named = (paths: readonly string[]): string[] => paths.map((path) => this.nameOf(path));
    return { ...rest, hiera: hiera.map((key) => ({ ...key, files: named(key.files) })), templates: named(templates) };
  }

  /** The diagnostic, with its files named as the page names them. */
  placed(diagnostic: Diagnostic): Diagnostic {
    const { file, trace } = diagnostic;
    return {
      ...diagnostic,
      file: file && this.nameOf(file),
      trace: trace?.map((call) => ({ ...call, file: this.nameOf(call.file) })),
    };
  }
}

export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

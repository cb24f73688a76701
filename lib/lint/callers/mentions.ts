const MODULE_NAME = /\$\{module_name\}|\$\{?module_name\b\}?|%\{module_name\}/g;
/** An interpolation of Puppet, Hiera, Ruby or sprintf(). */
const COMPUTED = /[$%#]\{[^{}\n]*\}|\$(?:::)?\w+(?:::\w+)*|%[sd]/g;
const WORD = /[\w.@+*/-]+/g;
const EXTENSION = /\.(?:epp|erb)$/;
/** A name that is put together by a function may be any of the module's. */
const ASSEMBLED_NAME = /\b(?:epp|template)\s*\(\s*(?:\[|(?:join|regsubst)\b|\$\w+\.\w)/;
const ANY_MODULE = '*';

/** Whether the name is these pieces, with anything between them. */
function matches(pieces: readonly string[], name: string): boolean {
  const last = pieces[pieces.length - 1];
  if (!name.startsWith(pieces[0]) || !name.endsWith(last)) return false;
  let at = pieces[0].length;
  for (const piece of pieces.slice(1, -1)) {
    const found = name.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return at <= name.length - last.length;
}

/** What some texts say that could be the name of a template. It errs towards yes, and needs no text to parse. */
export class Mentions {
  readonly #words = new Set<string>();
  /** Computed names, with `*` for what is unknown, by the module whose templates they may stand for. */
  readonly #patterns = new Map<string, Map<string, readonly string[]>>();

  /** `module` is the one that the text is in. `own` is a template's own name, which its header often gives. */
  add(text: string, module: string | undefined, own?: string): void {
    if (module !== undefined && ASSEMBLED_NAME.test(text)) this.#addPattern(module, '*');
    const plain = text.replace(MODULE_NAME, module ?? '*').replace(COMPUTED, '*');
    const ownWords = own === undefined ? [] : wordsFor(own);
    for (const word of plain.match(WORD) ?? []) {
      if ((!word.includes('/') && !EXTENSION.test(word)) || ownWords.includes(word)) continue;
      if (word.includes('*')) this.#addComputed(word, module);
      else this.#words.add(word);
    }
  }

  /** `name` is as in a call: `module/file.epp`. */
  has(name: string): boolean {
    if (name.match(WORD)?.[0] !== name || wordsFor(name).some((word) => this.#words.has(word))) return true;
    const names = [name, name.replace(/\.epp$/, '')];
    return [name.split('/')[0], ANY_MODULE].some((module) =>
      [...(this.#patterns.get(module)?.values() ?? [])].some((pieces) => names.some((each) => matches(pieces, each))),
    );
  }

  #addComputed(word: string, module: string | undefined): void {
    const named = /^(\w+)\//.exec(word)?.[1];
    if (named !== undefined) this.#addPattern(named, word);
    const stem = word.replace(EXTENSION, '');
    // "${folder}/${file}" is far more often a path on the node.
    if (stem === word && !/^\*\/.*\w/.test(word)) return;
    const owner = stem !== word && word.startsWith('*') && /\w/.test(stem) ? ANY_MODULE : module;
    if (owner !== undefined) this.#addPattern(owner, `*${word}`);
  }

  #addPattern(module: string, pattern: string): void {
    const patterns = this.#patterns.get(module) ?? new Map<string, readonly string[]>();
    this.#patterns.set(module, patterns.set(pattern, pattern.split('*')));
  }
}

/** The name, its ends and its folders: any of them may be what code makes the whole from. */
function wordsFor(name: string): string[] {
  const parts = name.split('/');
  const ends = parts.map((_, index) => parts.slice(index).join('/'));
  const folders = parts.slice(1).map((_, index) => parts.slice(0, index + 1).join('/'));
  return [
    ...ends,
    name.replace(EXTENSION, ''),
    name.replace('/', '/templates/'),
    ...folders.flatMap((each) => [each, `${each}/`]),
  ];
}

import { fail } from '../syntax/diagnostic.ts';
import { flattened } from '../values/flatten.ts';
import { interned, remembered } from '../values/remembered.ts';
import { toText } from '../values/text.ts';
import type { Value } from '../values/value.ts';

const TAG = /^[\p{L}\p{N}_][\p{L}\p{N}_:.-]*$/u;

export function isValidTag(text: string): boolean {
  return TAG.test(text);
}

/** Up to this many, scanning the tags is quicker than building an index. */
const SCAN_LIMIT = 32;

/** A qualified tag brings its parts: `a::b` is `a` and `b` too. */
const withParts = remembered((written): readonly string[] => {
  const tag = written.toLowerCase();
  return [tag, ...tag.split('::').filter((part) => part !== '')].map(interned);
});

/** Distinct tags in lower case, in the order that they were added. */
export class Tags {
  readonly #list: string[] = [];
  #index: Set<string> | undefined;

  get list(): readonly string[] {
    return this.#list;
  }

  has(tag: string): boolean {
    if (this.#list.length <= SCAN_LIMIT) return this.#list.includes(tag);
    this.#index ??= new Set(this.#list);
    return this.#index.has(tag);
  }

  add(written: string): void {
    // Most of the others are titles, which are too many to remember.
    this.addAll(written.includes('::') ? withParts(written) : [written.toLowerCase()]);
  }

  /** For the list of other `Tags`, whose parts are there already. */
  addAll(tags: readonly string[]): void {
    for (let index = 0; index < tags.length; index++) {
      if (this.has(tags[index])) continue;
      this.#list.push(tags[index]);
      this.#index?.add(tags[index]);
    }
  }
}

/** The tags that a value of the `tag` metaparameter names. */
export function tagsIn(value: Value): string[] {
  const tags = flattened([value])
    .filter((each) => each !== null)
    .map(toText);
  const invalid = tags.find((tag) => !isValidTag(tag));
  if (invalid === undefined) return tags;
  const hint = "A tag has letters, digits and '_', and after its first character also ':', '.' and '-'.";
  return fail('bad-tag', `'${invalid}' is not a valid tag`, hint);
}

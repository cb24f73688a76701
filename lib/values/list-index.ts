// Asking again and again what one long list holds, without a scan for each question.
import { budget } from './budget.ts';
import { foldAsciiCase } from './characters.ts';
import { isPrimitive, type List, type Value } from './value.ts';

const SHORTEST_INDEXED = 64;
/** Building an index costs about as much as this many scans. */
const SCANS_BEFORE_INDEXING = 16;

/** The elements of a list that holds only primitives. */
class ListIndex {
  readonly #exact = new Set<Value>();
  readonly #folded = new Set<Value>();
  #scans = 0;
  #length = 0;

  has(needle: Value): boolean {
    return this.#exact.has(needle);
  }

  hasIgnoringCase(needle: Value): boolean {
    return typeof needle === 'string' ? this.#folded.has(foldAsciiCase(needle)) : this.has(needle);
  }

  /** Whether it can answer for the list, which has gained elements at its end if it is the memo of a `reduce`. */
  catchUp(list: List): boolean {
    if (this.#scans++ < SCANS_BEFORE_INDEXING) return false;
    for (; this.#length < list.length; this.#length++) {
      const element = list[this.#length];
      if (!isPrimitive(element)) return false;
      budget.step();
      this.#exact.add(element);
      if (typeof element === 'string') this.#folded.add(foldAsciiCase(element));
    }
    return true;
  }
}

const indexes = new WeakMap<List, ListIndex>();

/** Undefined when the list is to be scanned instead: it is short, seldom asked about, or not all primitives. */
export function indexFor(list: List): ListIndex | undefined {
  if (list.length < SHORTEST_INDEXED) return undefined;
  let index = indexes.get(list);
  if (!index) {
    index = new ListIndex();
    indexes.set(list, index);
  }
  return index.catchUp(list) ? index : undefined;
}

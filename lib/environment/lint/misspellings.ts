/** Shorter names are too often a letter apart by chance: `ntp` and `ftp`. */
const SHORTEST = 4;

/** Whether one letter added, dropped, changed or swapped gives a known name. Stricter than a hint: it makes a finding. */
export function isMisspelling(name: string, known: Iterable<string>): boolean {
  return name.length >= SHORTEST && [...known].some((each) => isOneEditApart(name, each.toLowerCase()));
}

/** For many names that are asked about many times. Two that are one edit apart are equal once each may drop a letter. */
export class Spellings {
  readonly #byShortForm = new Map<string, string[]>();

  constructor(known: Iterable<string>) {
    for (const name of known) {
      for (const form of shortFormsOf(name))
        this.#byShortForm.set(form, [...(this.#byShortForm.get(form) ?? []), name]);
    }
  }

  hasOneNear(name: string): boolean {
    return isMisspelling(
      name,
      shortFormsOf(name).flatMap((form) => this.#byShortForm.get(form) ?? []),
    );
  }
}

/** No folder's name is longer. */
const LONGEST = 255;

function shortFormsOf(name: string): string[] {
  if (name.length > LONGEST) return [];
  return [name, ...Array.from(name, (_, at) => name.slice(0, at) + name.slice(at + 1))];
}

function isOneEditApart(left: string, right: string): boolean {
  if (left === right) return false;
  let at = 0;
  while (left[at] === right[at]) at++;
  const agree = (ours: number, theirs: number): boolean => left.slice(at + ours) === right.slice(at + theirs);
  const swapped = left[at] === right[at + 1] && left[at + 1] === right[at];
  return agree(1, 0) || agree(0, 1) || agree(1, 1) || (swapped && agree(2, 2));
}

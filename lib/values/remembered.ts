/** Requests can choose names, so only so many are kept, and no long one. */
const MOST_NAMES = 8192;
const LONGEST_NAME = 256;

/** For a pure function of a name, which is asked about the same few for every resource of every node. */
export function remembered<Result extends object | string>(of: (name: string) => Result): (name: string) => Result {
  const known = new Map<string, Result>();
  return (name) => {
    let result = known.get(name);
    if (result !== undefined) return result;
    if (name.length > LONGEST_NAME) return of(name);
    if (known.size >= MOST_NAMES) known.clear();
    const key = interned(name);
    result = of(key);
    known.set(key, result);
    return result;
  };
}

/** The same text, as the one copy that V8 keeps of a property name. It compares such copies by address. */
export function interned(name: string): string {
  return Object.keys({ __proto__: null, [name]: null })[0];
}

/**
 * What was read at one place in a node's data. Reaching a place reveals whether it exists and, unless it holds a
 * hash, its value. Of a hash it reveals only what these fields say.
 */
export interface Read {
  /** Everything in the hash, at any depth. */
  whole: boolean;
  /** The hash's keys, in order. */
  keys: boolean;
  /** The keys that were asked for, present or not. */
  readonly children: Map<string, Read>;
}

/** All that one render read of its node. */
export interface Reads {
  readonly facts: Read;
  readonly trusted: Read;
}

export function emptyRead(): Read {
  return { whole: false, keys: false, children: new Map() };
}

export function childOf(read: Read, key: string): Read {
  let child = read.children.get(key);
  if (!child) {
    child = emptyRead();
    read.children.set(key, child);
  }
  return child;
}

/** Sorted, dotted paths such as `os.family` and `trusted.certname`. `*` stands for `$facts` itself. */
export function pathsOf({ facts, trusted }: Reads): string[] {
  return [...pathsAt(facts, []), ...pathsAt(trusted, ['trusted'])].sort();
}

function pathsAt({ whole, keys, children }: Read, path: readonly string[]): string[] {
  const own = whole || keys ? [path.join('.') || '*'] : [];
  if (whole) return own;
  const below = [...children].flatMap(([key, child]) => {
    const childPath = [...path, /^[\w:/-]+$/.test(key) ? key : JSON.stringify(key)];
    const deeper = pathsAt(child, childPath);
    return deeper.length > 0 ? deeper : [childPath.join('.')];
  });
  return [...own, ...below];
}

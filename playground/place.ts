/** What the user has chosen. It is all that the URL holds: values and edits may be secrets. */
export interface Place {
  readonly environment: string;
  /** Empty for no node. */
  readonly node: string;
  /** One of the node's files. Without it, the template is rendered with the user's own values. */
  readonly file?: string;
  /** Empty for the scratch template. Without it, the first one opens. */
  readonly template?: string;
}

const FIELDS = ['environment', 'node', 'file', 'template'] as const;

export function placeInUrl(): Partial<Place> {
  const query = new URLSearchParams(location.search);
  return Object.fromEntries(FIELDS.flatMap((field) => (query.has(field) ? [[field, query.get(field)]] : [])));
}

/** `push` makes it a step that the browser's Back undoes. */
export function putInUrl(place: Place, how: 'push' | 'replace'): void {
  const given = FIELDS.flatMap((field) => (place[field] === undefined ? [] : [[field, place[field]]]));
  const search = `?${new URLSearchParams(given)}`.replaceAll('%2F', '/');
  if (search !== location.search) history[`${how}State`](null, '', search);
}

import { EppError } from '../../syntax/diagnostic.ts';
import { isList, type List, type Value } from '../../values/value.ts';

/** What a declaration gives each attribute, or why that can't be computed. */
export type Attributes = ReadonlyMap<string, Value | EppError>;

export function titlesIn(value: Value): List {
  return isList(value) ? value.flatMap(titlesIn) : [value];
}

/** The attributes that decide by which names, besides its title, a resource is found. */
export function namingAttributesOf(type: string): readonly string[] {
  if (type === 'file') return ['alias', 'path'];
  if (type === 'package') return ['alias', 'name', 'provider'];
  return type === 'exec' || type === 'tidy' ? ['alias'] : ['alias', 'name'];
}

/** The name that a title stands for. A file's path has no slash at its end. */
export function nameFrom(type: string, title: string): string {
  let end = title.length;
  while (type === 'file' && end > 1 && title[end - 1] === '/') end--;
  return title.slice(0, end);
}

/** All that `defined()` finds a resource by, or why that can't be computed. */
export function namesOf(type: string, title: string, attributes: Attributes): string[] | EppError {
  const [alias, name, provider] = namingAttributesOf(type).map((each) => attributes.get(each) ?? null);
  // A gem and a system's package may share a name, so a package that has a provider is not found by it.
  const ownName = provider && !(provider instanceof EppError) ? null : (name ?? nameFrom(type, title));
  if (alias instanceof EppError) return alias;
  if (ownName instanceof EppError) return ownName;
  if (provider instanceof EppError && ownName !== title) return provider;
  return titlesIn([title, alias, ownName]).filter((each) => typeof each === 'string');
}

import type { Query } from '../runtime/declarations.ts';
import { contains } from '../runtime/operators/matching.ts';
import { fail } from '../syntax/diagnostic.ts';
import { budget } from '../values/budget.ts';
import { equals } from '../values/equality.ts';
import { isNumeric } from '../values/numbers.ts';
import { toText } from '../values/text.ts';
import { isList, type Value } from '../values/value.ts';
import type { Resource } from './resource.ts';

export function checkQuery(query: Query): void {
  if ('left' in query) [query.left, query.right].forEach(checkQuery);
  else if (isAboutTags(query) && isNumeric(query.value)) {
    fail('bad-tag', "A number can't be a tag", 'Put it in quotes.');
  }
}

function isAboutTags(query: Query): boolean {
  return query.operator === '==' && query.attribute === 'tag';
}

export function matches(resource: Resource, query: Query): boolean {
  budget.step();
  if ('left' in query) {
    const left = matches(resource, query.left);
    return query.operator === 'and' ? left && matches(resource, query.right) : left || matches(resource, query.right);
  }
  if (isAboutTags(query)) return tagsWanted(query.value).some((tag) => resource.hasTag(tag));
  const actual = query.attribute === 'title' ? resource.title : (resource.value(query.attribute) ?? null);
  if (query.operator === '!=') return !equals(actual, query.value);
  return isList(actual) ? contains(query.value, actual, undefined) : equals(actual, query.value);
}

function tagsWanted(value: Value): string[] {
  return isList(value) ? value.flatMap(tagsWanted) : [toText(value).toLowerCase()];
}

/** An attribute, and a text in lower case that it must have in any resource that matches. */
export function requirementOf(query: Query | undefined): readonly [attribute: string, text: string] | undefined {
  if (query?.operator === 'and') return requirementOf(query.left) ?? requirementOf(query.right);
  if (query?.operator !== '==' || typeof query.value !== 'string') return undefined;
  return [query.attribute, query.value.toLowerCase()];
}

/** The texts under which `requirementOf` may look for this resource. */
export function textsOf(resource: Resource, attribute: string): readonly string[] {
  const { declarer } = resource;
  if (attribute === 'tag') return declarer ? resource.tags.concat(textsOf(declarer, 'tag')) : resource.tags;
  const value = attribute === 'title' ? resource.title : (resource.value(attribute) ?? null);
  return (isList(value) ? value : [value]).filter((each) => typeof each === 'string').map((text) => text.toLowerCase());
}

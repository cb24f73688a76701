// What a resource takes from those around it, and what is checked of it, once all code has run.
import { EppError } from '../syntax/diagnostic.ts';
import { didYouMean } from '../syntax/suggest.ts';
import { budget } from '../values/budget.ts';
import { METAPARAMETERS } from './built-in-types.ts';
import type { Setting } from './model.ts';
import { RELATIONSHIPS, type Resource } from './resource.ts';

const INHERITED = [...METAPARAMETERS].filter((name) => !RELATIONSHIPS.includes(name));

export function takeTagsOf(source: Resource | undefined, resource: Resource): void {
  if (!source) return;
  budget.step(source.tags.length >> 2);
  resource.ownTags.addAll(source.tags);
}

export function checkParameterNames(resource: Resource): void {
  for (const name of resource.settings.keys()) {
    if (resource.accepts(name)) continue;
    const known = [...(resource.schema.parameters ?? []), ...METAPARAMETERS];
    const message =
      resource.kind === 'class'
        ? `The class ${resource.title.toLowerCase()} has no parameter $${name}`
        : `${resource.reference} has no parameter '${name}'`;
    const hint = didYouMean(name, known, resource.kind === 'class' ? '$' : '');
    throw new EppError('unknown-parameter', message, { hint, place: resource.placeOf(name) });
  }
}

/**
 * Tags, and metaparameters such as `noop`, pass from a container to what it contains. Puppet starts at the main class,
 * so this never reaches a class that is only included.
 */
export function handDown(mainClass: Resource): void {
  const passing = new Map<Resource, ReadonlyMap<string, Setting>>();
  const reached = new Set([mainClass]);
  for (const source of reached) {
    if (source.contents.length === 0) continue;
    const settings = passing.get(source) ?? inheritedOf(source);
    for (const target of source.contents) {
      budget.step();
      if (settings.size > 0) {
        for (const [name, setting] of settings) if ((target.value(name) ?? null) === null) target.set(name, setting);
        passing.set(target, new Map([...settings, ...inheritedOf(target)]));
      }
      takeTagsOf(source, target);
      reached.add(target);
    }
  }
}

function inheritedOf({ settings }: Resource): Map<string, Setting> {
  const found = new Map<string, Setting>();
  for (const name of INHERITED) {
    const setting = settings.get(name);
    if (setting && setting.value !== null) found.set(name, setting);
  }
  return found;
}

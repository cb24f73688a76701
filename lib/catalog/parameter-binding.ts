import type { ParameterList } from '../runtime/compile/parameters.ts';
import type { DataContext } from '../runtime/data.ts';
import { placed } from '../runtime/errors.ts';
import { lookupGlobal } from '../runtime/variables.ts';
import { EppError } from '../syntax/diagnostic.ts';
import type { Value } from '../values/value.ts';
import type { BodyScope } from './body-scope.ts';
import { checkParameterNames } from './finish.ts';
import { tolerated, unknownBecause } from './lenient/uncomputable.ts';
import { asParameter } from './references.ts';

type Parameter = ParameterList['parameters'][number];

/**
 * Gives a body its parameters, and records them on its resource. The declaration wins over Hiera, which only classes
 * ask, and Hiera over the default. An undef from either gives way to a default.
 */
export function bindParameters(scope: BodyScope, isLenient: boolean): void {
  const { frame, resource, author } = scope;
  const { render, slots } = frame;
  checkParameterNames(resource);
  takeMetaparameters(scope);
  const context: DataContext = {
    render,
    variable: (name) => (name.includes('::') ? lookupGlobal(render, name) : scope.lookup(name)),
  };
  const record = ({ name, slot, place }: Parameter, value: Value): void => {
    slots[slot] = value;
    resource.set(name, { value, place, author: resource.author });
  };
  const forEachParameter = isLenient ? passingOver(scope) : author.parameterList.forEach.bind(author.parameterList);
  forEachParameter((parameter: Parameter) => {
    const given = resource.value(parameter.name);
    const asks = resource.kind === 'class' && (given ?? null) === null;
    const found = asks ? render.code.data.lookup(`${author.name}::${parameter.name}`, null, context) : undefined;
    if ((found === undefined ? given : found) === null && parameter.fallback) return;
    if (found === undefined) slots[parameter.slot] = given;
    else record(parameter, found);
  });
  forEachParameter((parameter: Parameter) => {
    if (slots[parameter.slot] !== undefined) return;
    const value = parameter.fallback ? parameter.fallback(frame) : missing(scope, parameter);
    if (resource.kind === 'class') render.observer?.defaultUsed(`${author.name}::${parameter.name}`);
    record(parameter, isLenient ? value : asParameter(value));
  });
  forEachParameter(({ slot, check }: Parameter) => check?.(frame, slots[slot] as Value));
  scope.occupyPresetSlots();
}

/** A metaparameter of the declaration becomes a variable. */
function takeMetaparameters(scope: BodyScope): void {
  const { resource, author } = scope;
  for (const name of resource.settings.keys()) {
    if (author.parameters.has(name)) continue;
    try {
      const value = resource.value(name) ?? null;
      if (value !== null || name !== 'name') scope.give(name, value);
    } catch (thrown) {
      scope.giveUpOn(name, tolerated(thrown));
    }
  }
}

/** A parameter that can't be computed costs only itself, and those that are made from it. */
function passingOver(scope: BodyScope): (step: (parameter: Parameter) => void) => void {
  const { frame, author, resource } = scope;
  const givenUp = new Set<string>();
  return (step) => {
    for (const parameter of author.parameterList) {
      try {
        if (!givenUp.has(parameter.name)) step(parameter);
      } catch (thrown) {
        const reason = tolerated(placed(thrown, parameter.place));
        scope.giveUpOn(parameter.name, reason);
        resource.set(parameter.name, { value: unknownBecause(reason), place: parameter.place, author });
        const message = `$${author.name}::${parameter.name} was left without a value. ${reason.message}`;
        frame.render.log(parameter.place, 'info', 'skipped-parameter', message);
        givenUp.add(parameter.name);
        frame.slots[parameter.slot] = undefined;
      }
    }
  };
}

function missing({ resource, author }: BodyScope, { name, place }: Parameter): never {
  const isClass = resource.kind === 'class';
  const owner = isClass ? `the class ${author.name}` : resource.reference;
  const message = `Parameter $${name} of ${owner} has no default, and was given no value`;
  throw new EppError('missing-parameter', message, {
    hint: isClass ? `Set '${author.name}::${name}' in Hiera.` : undefined,
    place,
  });
}

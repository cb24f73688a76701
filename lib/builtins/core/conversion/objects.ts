import { DATA } from '../../../types/families.ts';
import { Deferred } from '../../../values/deferred.ts';
import { ErrorValue } from '../../../values/error.ts';
import { Hash } from '../../../values/hash.ts';
import { isList, type Value } from '../../../values/value.ts';
import { badArgument, type Constructor, filledText } from './arguments.ts';

function optionalText(name: string, value: Value): string | null {
  return value === null ? null : filledText(name, value);
}

function toDetails(details: Value): Hash | null {
  if (details === null || (details instanceof Hash && !details.has('') && DATA.isInstance(details))) return details;
  return badArgument('details', 'a Hash of names to Data');
}

export const OBJECT_CONSTRUCTORS: Readonly<Record<string, Constructor>> = {
  Deferred: {
    parameters: ['name', 'arguments'],
    byName: true,
    make: ([name, args = null]) => {
      if (typeof name !== 'string' || !/^\$?[a-z][a-z\d_]*(::[a-z][a-z\d_]*)*$/.test(name)) {
        return badArgument('name', "a function's name, or a variable's with its $");
      }
      return args === null || isList(args) ? new Deferred(name, args) : badArgument('arguments', 'an Array');
    },
  },
  Error: {
    parameters: ['msg', 'kind', 'details', 'issue_code'],
    byName: true,
    make: ([message, kind = null, details = null, code = null]) =>
      new ErrorValue(
        filledText('msg', message),
        optionalText('kind', kind),
        toDetails(details),
        optionalText('issue_code', code),
      ),
  },
};

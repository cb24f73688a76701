import { Deferred } from '../../../values/deferred.ts';
import { isList } from '../../../values/value.ts';
import { badArgument, type Constructor } from './arguments.ts';

export const DEFERRED_CONSTRUCTOR: Constructor = {
  parameters: ['name', 'arguments'],
  byName: true,
  make: ([name, args = []]) => {
    if (typeof name !== 'string' || !/^\$?[a-z][a-z\d_]*(::[a-z][a-z\d_]*)*$/.test(name)) {
      return badArgument('name', "a function's name, or a variable's with its $");
    }
    return isList(args) ? new Deferred(name, args) : badArgument('arguments', 'an Array');
  },
};

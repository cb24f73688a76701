import { fail } from '../syntax/diagnostic.ts';
import { budget } from './budget.ts';
import { integer, readBigInt } from './numbers.ts';
import type { List, Value } from './value.ts';

/** The keys in `a.0."b.c"`. A bare whole number is an Integer. */
export function parseDottedPath(text: string): List {
  if (!/['".]/.test(text)) return [bareKey(text)];
  const segment = /(?:\s*"([^"]+)"\s*|\s*'([^']+)'\s*|([^'".]+))(\.|$)/y;
  const keys: Value[] = [];
  for (let match = segment.exec(text); match; match = segment.exec(text)) {
    budget.step();
    keys.push(match[1] ?? match[2] ?? bareKey(match[3]));
    if (match[4] === '') return keys;
  }
  return fail(
    'wrong-path',
    'The dotted path has an empty step or a stray quote',
    `Put one dot between steps, and quote a step that holds a dot: 'hosts."web.example.com".0'.`,
  );
}

function bareKey(text: string): Value {
  const key = text.trim();
  return /^[+-]?\d+$/.test(key) ? integer(readBigInt(key)) : key;
}

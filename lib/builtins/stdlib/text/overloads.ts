import type { Overload } from '../../../runtime/declaration.ts';
import { budget } from '../../../values/budget.ts';
import type { List } from '../../../values/value.ts';

export type Change = (text: string) => string;

/** Applies a change, and charges for the work and the result. */
export function changed(text: string, change: Change): string {
  budget.step(1 + (text.length >> 2));
  return budget.text(change(text));
}

export function stringOverload(parameter: string, change: Change): Overload {
  return {
    parameters: [`String ${parameter}`],
    returns: 'String',
    body: (_call, text: string) => changed(text, change),
  };
}

/** For a function that changes a string, or the strings directly in an array. */
export function stringOrArrayOverloads(change: Change): Overload[] {
  return [
    { ...stringOverload('text', change), parameters: ['String text', 'Any ...ignored'] },
    {
      parameters: ['Array items', 'Any ...ignored'],
      returns: 'Array',
      body: (_call, items: List) => items.map((item) => (typeof item === 'string' ? changed(item, change) : item)),
    },
  ];
}

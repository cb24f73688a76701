import type { Value } from '../../values/value.ts';

/** The slot of a local variable, or several targets that take an Array apart. */
export type Target = number | readonly Target[];

export interface BlockNode {
  readonly parameters: readonly Target[];
  /** The slots that start as nil each time round. */
  readonly slots: readonly number[];
  readonly body: Node;
}

export interface CallNode {
  readonly kind: 'call';
  /** Absent for a method of the template itself. */
  readonly receiver?: Node;
  readonly name: string;
  readonly args: readonly Node[];
  /** A name stands for `&:name`. */
  readonly block?: BlockNode | string;
  /** Written with `&.`. */
  readonly skipsNil?: boolean;
}

export type Node =
  | CallNode
  | { readonly kind: 'literal'; readonly value: Value }
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'insert'; readonly value: Node }
  | { readonly kind: 'sequence' | 'string' | 'array' | 'hash'; readonly items: readonly Node[] }
  | { readonly kind: 'local'; readonly slot: number }
  | { readonly kind: 'variable' | 'defined' | 'constant'; readonly name: string }
  | { readonly kind: 'setLocal'; readonly target: Target; readonly value: Node }
  | { readonly kind: 'setVariable'; readonly name: string; readonly value: Node }
  | { readonly kind: 'and' | 'or'; readonly left: Node; readonly right: Node }
  | { readonly kind: 'if'; readonly test: Node; readonly yes: Node; readonly no: Node }
  | { readonly kind: 'next' };

export const NIL: Node = { kind: 'literal', value: null };

export function callOf(receiver: Node, name: string, ...args: Node[]): CallNode {
  return { kind: 'call', receiver, name, args };
}

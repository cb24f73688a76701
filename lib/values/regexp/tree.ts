/** Where a match of one character or anchor that starts at `at` ends, or -1. */
export type Leaf = (text: string, at: number) => number;

export interface Repetition {
  readonly kind: 'repetition';
  readonly body: Node;
  readonly least: number;
  readonly most: number;
  readonly lazy: boolean;
}

/** A group's number, or its name, which several groups may share. */
export type GroupReference = number | string;

export type Node =
  | Repetition
  | { readonly kind: 'leaf'; readonly leaf: Leaf; readonly width: 0 | 1 }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly Node[] }
  | { readonly kind: 'group'; readonly number: number; readonly body: Node }
  | { readonly kind: 'atomic' | 'absence'; readonly body: Node }
  | { readonly kind: 'look'; readonly negated: boolean; readonly body: Node }
  | { readonly kind: 'rewind'; readonly characters: number }
  | { readonly kind: 'backreference'; readonly group: GroupReference; readonly ignoreCase: boolean }
  | { readonly kind: 'call'; readonly group: GroupReference }
  | { readonly kind: 'condition'; readonly group: GroupReference; readonly yes: Node; readonly no: Node }
  | { readonly kind: 'keep' | 'search-start' };

/** A parsed Ruby pattern. */
export interface Tree {
  /** By number. The whole pattern is group 0. */
  readonly groups: readonly Node[];
  readonly names: ReadonlyMap<string, readonly number[]>;
}

/** How many characters each match takes. NaN if that varies, or if a lookbehind may not hold the node. */
export function fixedWidth(node: Node): number {
  switch (node.kind) {
    case 'leaf':
      return node.width;
    case 'sequence':
      return node.parts.reduce((sum, part) => sum + fixedWidth(part), 0);
    case 'choice':
      return node.parts.map(fixedWidth).reduce((one, other) => (one === other ? one : Number.NaN));
    case 'group':
      return fixedWidth(node.body);
    case 'repetition':
      return node.least === node.most ? node.least * fixedWidth(node.body) : Number.NaN;
    case 'look':
    case 'keep':
    case 'search-start':
      return 0;
    default:
      return Number.NaN;
  }
}

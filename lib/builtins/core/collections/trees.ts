import type { Call, FunctionDeclaration } from '../../../runtime/declaration.ts';
import { fail } from '../../../syntax/diagnostic.ts';
import { PuppetType } from '../../../types/type.ts';
import { budget } from '../../../values/budget.ts';
import { EMPTY_HASH, Hash } from '../../../values/hash.ts';
import { Sequence } from '../../../values/sequence.ts';
import { describeKind } from '../../../values/text.ts';
import { isList, type List, type Value } from '../../../values/value.ts';
import { ELEMENT_BLOCK, listOf, untilBreak } from './walking.ts';

type TreeNode = readonly [path: List, value: Value];

function childrenOf([path, container]: TreeNode): TreeNode[] {
  const keys = container instanceof Hash ? container.keys() : undefined;
  const values = container instanceof Hash ? container.values() : listOf(container);
  budget.step(values.length * (path.length + 1));
  return values.map((value, index) => [[...path, keys ? keys[index] : index], value]);
}

function containerTest(options: Hash): (value: Value) => boolean {
  const type = options.get('container_type');
  if (type instanceof PuppetType) return (value) => type.isInstance(value);
  return (value) => isList(value) || value instanceof Hash;
}

function nodesOf(tree: Value, options: Hash): TreeNode[] {
  const [withRoot, withContainers, withValues] = ['root', 'containers', 'values'].map(
    (part) => options.get(`include_${part}`) !== false,
  );
  if (!withContainers && !withValues) {
    fail('wrong-arguments', 'tree_each() has nothing to visit when it includes neither containers nor values');
  }
  const isContainer = containerTest(options);
  if (!isContainer(tree)) fail('wrong-arguments', `tree_each() was given ${describeKind(tree)}, which is no container`);
  const breadthFirst = options.get('order') === 'breadth_first';
  const nodes: TreeNode[] = [];
  // A queue that is read from `head` when breadth comes first, and otherwise a stack.
  const pending: TreeNode[] = [[[], tree]];
  for (let head = 0; head < pending.length; ) {
    const node = breadthFirst ? pending[head++] : (pending.pop() as TreeNode);
    const container = isContainer(node[1]);
    if (container ? withContainers && (withRoot || node[0].length > 0) : withValues) nodes.push(node);
    if (!container) continue;
    const children = childrenOf(node);
    for (const child of breadthFirst ? children : children.reverse()) pending.push(child);
    const held = Math.max(nodes.length, pending.length);
    if (held > budget.limits.collectionSize) budget.reserveElements(held);
  }
  return nodes;
}

function treeIterator(_call: Call, tree: Value, options: Hash = EMPTY_HASH): Value {
  const nodes = nodesOf(tree, options);
  return new Sequence(nodes.length, (index) => nodes[index]);
}

function eachNode({ block }: Call, tree: Value, options: Hash = EMPTY_HASH): Value {
  const withPath = block.accepts(2);
  untilBreak(() => {
    for (const node of nodesOf(tree, options)) block.call(withPath ? node : [node[1]]);
  });
  return tree;
}

const PARAMETERS = [
  'Variant[Iterator, Array, Hash] tree',
  'Struct[{container_type => Optional[Type], include_root => Optional[Boolean], ' +
    'include_containers => Optional[Boolean], include_values => Optional[Boolean], ' +
    'order => Optional[Enum[depth_first, breadth_first]], include_refs => Optional[Boolean]}] options?',
];

export const TREE_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'tree_each',
    summary: 'Iterates over everything inside nested arrays and hashes, each with the path to it.',
    example: ['[1, [2]].tree_each({include_containers => false}).map |$node| { $node }', '[[[0], 1], [[1, 0], 2]]'],
    overloads: [
      { parameters: PARAMETERS, returns: 'Iterator', body: treeIterator },
      { parameters: PARAMETERS, block: ELEMENT_BLOCK, returns: 'Variant[Iterator, Array, Hash]', body: eachNode },
    ],
  },
];

/** Sets and indexes, which stand in for searches through code lists and documents. */
import { equalityKey } from './comparisons.js';
import { data, itemsOf, nodeList, raiseType, textIn, type Nodes, type Sequence } from './items.js';
import { addTo, inDocumentOrder, NONE, type TreeNode } from './nodes.js';

/** `value = ('a', 'b', …)`. */
export function isIn(value: Sequence, codes: ReadonlySet<string>): boolean {
  return itemsOf(value).some((item) => {
    const text = textIn(item);
    if (text !== undefined) return codes.has(text);
    return data(item).some((atom) => codes.has(textIn(atom) ?? raiseType(atom, 'a string')));
  });
}

/** `contains(list, concat(' ', code, ' '))`, for any separator. */
export function codeList(list: string, separator: string): (code: string) => boolean {
  let codes: Set<string> | undefined;
  return (code) =>
    code.includes(separator)
      ? list.includes(separator + code + separator)
      : (codes ??= new Set(list.split(separator).slice(1, -1))).has(code);
}

export type NodeIndex = ReadonlyMap<string, readonly TreeNode[]>;

/** Each source is some nodes, and what gives the keys of one. */
export function indexBy(...sources: [Nodes, (node: TreeNode) => Sequence][]): NodeIndex {
  const index = new Map<string, TreeNode[]>();
  for (const [nodes, keysOf] of sources)
    for (const node of nodeList(nodes)) for (const key of data(keysOf(node))) addTo(index, equalityKey(key), node);
  return new Map([...index].map(([key, nodes]) => [key, inDocumentOrder(nodes)]));
}

/** With `top`, only the nodes in its subtree. */
export function lookUp(index: NodeIndex, keys: Sequence, top?: TreeNode): readonly TreeNode[] {
  const groups = data(keys).map((key) => index.get(equalityKey(key)) ?? NONE);
  const nodes = groups.length === 1 ? groups[0]! : inDocumentOrder(groups.flat());
  return top === undefined ? nodes : nodes.filter(({ order }) => order >= top.order && order <= top.last);
}

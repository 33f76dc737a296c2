/** The steps of a path. All but `along` give nodes in document order, each once. */
import { partitionPoint } from '../search.js';
import { declareTag, Tag } from '../xml/tag.js';
import { raise } from './errors.js';
import { nodeList, type Item, type Nodes } from './items.js';
import { addTo, inDocumentOrder, namespacesAt, NONE, TreeNode, type NodeKind } from './nodes.js';

export type Axis =
  | 'child'
  | 'descendant'
  | 'descendant-or-self'
  | 'attribute'
  | 'self'
  | 'following-sibling'
  | 'following'
  | 'namespace'
  | 'parent'
  | 'ancestor'
  | 'ancestor-or-self'
  | 'preceding-sibling'
  | 'preceding';

/** A tag stands for the elements of that name. */
export type NodeTest = Tag | ((node: TreeNode) => boolean);

/** Declares the names of one namespace that expressions test for. */
export function namesIn<const K extends string>(namespace: string, locals: readonly K[]): Record<K, Tag> {
  const tags = Object.create(null) as Record<K, Tag>;
  for (const local of locals) tags[local] = declareTag(namespace, local);
  return tags;
}

/** Each part that is left out matches all. */
export function kindTest(kind?: NodeKind, namespace?: string, local?: string): (item: Item) => boolean {
  return (item) =>
    item instanceof TreeNode &&
    (kind === undefined || item.kind === kind) &&
    (namespace === undefined || item.tag.namespace === namespace) &&
    (local === undefined || item.tag.local === local);
}

export function is(node: TreeNode | undefined, test: NodeTest): boolean {
  return node !== undefined && (test instanceof Tag ? node.tag === test && node.kind === 'element' : test(node));
}

export function hasParent({ parent }: TreeNode, test: NodeTest): boolean {
  return is(parent, test);
}

export function hasAncestor(node: TreeNode, test: NodeTest): boolean {
  return along(node, 'ancestor', test, 1).length > 0;
}

export function isAmong(node: TreeNode, nodes: Nodes): boolean {
  const list = nodeList(nodes);
  return list[partitionPoint(list.length, (i) => list[i]!.order < node.order)] === node;
}

/** The `/` that starts a path. */
export function documentOf({ tree }: TreeNode): TreeNode {
  const top = tree.root;
  return top.kind === 'document'
    ? top
    : raise('XPDY0050', 'A path cannot start with "/" here, as there is no document node');
}

/** The nodes that `select` gives for any of `from`. */
export function each(from: Nodes, select: (node: TreeNode) => Nodes): readonly TreeNode[] {
  const nodes = nodeList(from);
  if (nodes.length < 2) return nodes.length === 0 ? NONE : inDocumentOrder(nodeList(select(nodes[0]!)));
  const found: TreeNode[] = [];
  let tidyAt = 1 << 16;
  for (const node of nodes) {
    for (const next of nodeList(select(node))) found.push(next);
    // Axes that overlap, such as those of siblings, would otherwise fill memory with repeats.
    if (found.length > tidyAt) {
      const distinct = new Set(found);
      found.length = 0;
      for (const next of distinct) found.push(next);
      tidyAt += found.length * 2;
    }
  }
  return inDocumentOrder(found);
}

const MANY_CHILDREN = 24;

function childrenNamed(parent: TreeNode, name: Tag): readonly TreeNode[] {
  const { children } = parent;
  if (children.length > MANY_CHILDREN) {
    if (parent.childrenByName === undefined) {
      parent.childrenByName = new Map();
      for (const node of children) if (node.kind === 'element') addTo(parent.childrenByName, node.tag, node);
    }
    return parent.childrenByName.get(name) ?? NONE;
  }
  let found: TreeNode[] | undefined;
  for (const node of children) {
    if (node.tag !== name) continue;
    if (found === undefined) found = [node];
    else found.push(node);
  }
  return found ?? NONE;
}

function childrenOfAll(parents: readonly TreeNode[], name: Tag): readonly TreeNode[] {
  const found: TreeNode[] = [];
  for (const parent of parents) for (const node of childrenNamed(parent, name)) found.push(node);
  return inDocumentOrder(found);
}

/** A run of child steps, such as `a/b/c`. */
export function child(from: Nodes, ...names: Tag[]): readonly TreeNode[] {
  if (from instanceof TreeNode && names.length === 1) return childrenNamed(from, names[0]!);
  let nodes = nodeList(from);
  if (nodes.length === 0) return NONE;
  // Many rules forbid an element, which the index shows to be absent at once.
  const { tree } = nodes[0]!;
  if (tree === nodes[nodes.length - 1]!.tree && !tree.elements.has(names[names.length - 1]!)) return NONE;
  for (let i = 0; i < names.length && nodes.length > 0; i++)
    nodes = nodes.length === 1 ? childrenNamed(nodes[0]!, names[i]!) : childrenOfAll(nodes, names[i]!);
  return nodes;
}

export function attribute(from: Nodes, name: Tag): readonly TreeNode[] {
  const found: TreeNode[] = [];
  for (const node of nodeList(from)) for (const other of node.attributes) if (other.tag === name) found.push(other);
  return inDocumentOrder(found);
}

function within(node: TreeNode, all: readonly TreeNode[] = NONE): readonly TreeNode[] {
  if (node.kind === 'document') return all;
  const after = (order: number): number => partitionPoint(all.length, (i) => all[i]!.order <= order);
  return all.slice(after(node.order), after(node.last));
}

/** `.//name`, from the index. */
export function descendant(from: Nodes, name: Tag): readonly TreeNode[] {
  const select = (node: TreeNode): readonly TreeNode[] => within(node, node.tree.elements.get(name));
  return from instanceof TreeNode ? select(from) : each(from, select);
}

/** `.//@name`, from the index. */
export function descendantAttribute(from: Nodes, name: Tag): readonly TreeNode[] {
  const select = (node: TreeNode): readonly TreeNode[] => within(node, node.tree.attributes.get(name));
  return from instanceof TreeNode ? select(from) : each(from, select);
}

export function parentOf(from: Nodes): readonly TreeNode[] {
  return each(from, (node) => node.parent ?? NONE);
}

function namespaceNodes(element: TreeNode): TreeNode[] {
  return [...namespacesAt(element)].map(([prefix, namespace], i, all) => {
    const node = new TreeNode(element.tree, 'namespace', element, namespace, new Tag('', prefix), prefix);
    node.order = node.last = element.order + (i + 1) / (all.length + 1);
    return node;
  });
}

/** The first `most` nodes on an axis that pass a test, in the order of the axis. */
export function along(node: TreeNode, axis: Axis, test: NodeTest, most = Infinity): readonly TreeNode[] {
  const found: TreeNode[] = [];
  const scan = (list: readonly TreeNode[], from = 0, to = list.length - 1, by = 1): TreeNode[] => {
    for (let at = from; (to - at) * by >= 0 && found.length < most; at += by) {
      const next = list[at]!;
      const isSkipped = list === nodes && (next.kind === 'attribute' || (by < 0 && next.last >= node.order));
      if (!isSkipped && is(next, test)) found.push(next);
    }
    return found;
  };
  const { nodes } = node.tree;
  const siblings = node.kind === 'attribute' || node.kind === 'namespace' ? NONE : (node.parent?.children ?? NONE);
  if (axis.endsWith('self')) scan([node]);
  switch (axis) {
    case 'self':
      return found;
    case 'child':
      return test instanceof Tag ? childrenNamed(node, test) : scan(node.children);
    case 'attribute':
      return scan(node.attributes);
    case 'namespace':
      return node.kind === 'element' ? scan(namespaceNodes(node)) : NONE;
    case 'parent':
      return is(node.parent, test) ? [node.parent!] : NONE;
    case 'ancestor':
    case 'ancestor-or-self':
      for (let at = node.parent; at !== undefined && found.length < most; at = at.parent)
        if (is(at, test)) found.push(at);
      return found;
    case 'descendant':
    case 'descendant-or-self':
      return scan(nodes, node.order + 1, node.last);
    case 'following-sibling':
      return scan(siblings, node.index + 1);
    case 'preceding-sibling':
      return siblings.length === 0 ? NONE : scan(siblings, node.index - 1, 0, -1);
    case 'following':
    case 'preceding': {
      if (!(test instanceof Tag))
        return axis === 'following'
          ? scan(nodes, Math.floor(node.last) + 1)
          : scan(nodes, Math.ceil(node.order) - 1, node.tree.top, -1);
      const named: readonly TreeNode[] = node.tree.elements.get(test) ?? NONE;
      return axis === 'following'
        ? named.filter(({ order }) => order > node.last)
        : named.filter(({ order, last }) => last < node.order && order >= node.tree.top).reverse();
    }
  }
}

export function step(from: Nodes, axis: Axis, test: NodeTest): readonly TreeNode[] {
  if (!axis.startsWith('ancestor') && !axis.startsWith('preceding'))
    return each(from, (node) => along(node, axis, test));
  return each(from, (node) => along(node, axis, test).slice().reverse());
}

export function unite(...operands: Nodes[]): readonly TreeNode[] {
  let all: readonly TreeNode[] = NONE;
  for (const operand of operands) {
    const nodes = nodeList(operand);
    if (nodes.length > 0) all = all.length === 0 ? nodes : all.concat(nodes);
  }
  return inDocumentOrder(all);
}

export function intersect(a: Nodes, b: Nodes): readonly TreeNode[] {
  const others = new Set(nodeList(b));
  return inDocumentOrder(nodeList(a).filter((node) => others.has(node)));
}

export function except(a: Nodes, b: Nodes): readonly TreeNode[] {
  const others = new Set(nodeList(b));
  return inDocumentOrder(nodeList(a).filter((node) => !others.has(node)));
}

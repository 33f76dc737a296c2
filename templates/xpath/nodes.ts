/** The tree that compiled XPath walks. */
import { printStep } from '../xml/element-path.js';
import { TEXT, XML_NAMESPACE, type Tag } from '../xml/tag.js';
import type { AtomicValue } from './items.js';

export type NodeKind =
  'document' | 'element' | 'attribute' | 'text' | 'comment' | 'processing-instruction' | 'namespace';

/** Shared by all that is empty, and never changed. */
export const NONE: readonly never[] = /* @__PURE__ */ Array.of<never>();

let treeCount = 0;

export function addTo<K, V>(groups: Map<K, V[]>, key: K, value: V): void {
  const group = groups.get(key);
  if (group === undefined) groups.set(key, [value]);
  else group.push(value);
}

/** All the nodes under one root, in document order, and by name. */
export class Tree {
  readonly id = ++treeCount;
  readonly nodes: TreeNode[] = [];
  /** The place of the node that counts as the root. Those before it are out of reach. */
  top = 0;
  readonly elements = new Map<Tag, TreeNode[]>();
  readonly attributes = new Map<Tag, TreeNode[]>();

  get root(): TreeNode {
    return this.nodes[this.top]!;
  }

  /** Adds a node after all others. Whoever adds an element sets its `last` when it ends. */
  add(kind: NodeKind, parent: TreeNode | undefined, text?: string, tag: Tag = TEXT, name = ''): TreeNode {
    const node = new TreeNode(this, kind, parent, text, tag, name);
    this.nodes.push(node);
    if (kind === 'element') addTo(this.elements, tag, node);
    else if (kind === 'attribute') addTo(this.attributes, tag, node);
    if (parent === undefined) return node;
    const siblings = (kind === 'attribute' ? parent.attributes : parent.children) as TreeNode[];
    node.index = siblings.length;
    if (node.index > 0) siblings.push(node);
    else if (kind === 'attribute') parent.attributes = [node];
    else parent.children = [node];
    return node;
  }
}

export class TreeNode {
  readonly tree: Tree;
  readonly kind: NodeKind;
  parent: TreeNode | undefined;
  readonly tag: Tag;
  /** As the document spells it. */
  readonly name: string;
  /** Its place in the tree's nodes, and that of the last node within it. */
  order: number;
  last: number;
  /** Its place among its parent's children or attributes. */
  index = 0;
  /** Where it starts in the source. */
  offset = 0;
  children: readonly TreeNode[] = NONE;
  attributes: readonly TreeNode[] = NONE;
  declarations: readonly (readonly [prefix: string, namespace: string])[] = NONE;
  /** Its value, where a schema has given it a simple type. */
  typed: readonly AtomicValue[] | undefined = undefined;
  /** Made on first use, for an element with many children. */
  childrenByName: Map<Tag, TreeNode[]> | undefined = undefined;
  private knownText: string | undefined;

  constructor(
    tree: Tree,
    kind: NodeKind,
    parent: TreeNode | undefined,
    text: string | undefined,
    tag: Tag,
    name: string,
  ) {
    this.tree = tree;
    this.kind = kind;
    this.parent = parent;
    this.tag = tag;
    this.name = name;
    this.order = this.last = tree.nodes.length;
    this.knownText = text;
  }

  /** The string value. */
  get text(): string {
    if (this.knownText !== undefined) return this.knownText;
    let text = '';
    for (let at = this.order + 1; at <= this.last; at++) {
      const node = this.tree.nodes[at]!;
      if (node.kind === 'text') text += node.text;
    }
    return (this.knownText = text);
  }
}

export function compareOrder(a: TreeNode, b: TreeNode): number {
  return a.tree === b.tree ? a.order - b.order : a.tree.id - b.tree.id;
}

/** In document order, each once. Most lists are so already. */
export function inDocumentOrder(nodes: readonly TreeNode[]): readonly TreeNode[] {
  for (let i = 1; i < nodes.length; i++) {
    if (compareOrder(nodes[i - 1]!, nodes[i]!) >= 0)
      return [...nodes].sort(compareOrder).filter((node, at, all) => at === 0 || compareOrder(all[at - 1]!, node) < 0);
  }
  return nodes;
}

/** The namespaces in scope, by prefix. */
export function namespacesAt(element: TreeNode): Map<string, string> {
  const found = new Map([['xml', XML_NAMESPACE]]);
  for (let at: TreeNode | undefined = element; at !== undefined; at = at.parent)
    for (const [prefix, namespace] of at.declarations) if (!found.has(prefix)) found.set(prefix, namespace);
  if (found.get('') === '') found.delete('');
  return found;
}

/** The path of an issue. `steps` keeps the steps of siblings, so that they are counted once. */
export function issuePath(node: TreeNode, steps: Map<TreeNode, string>): string {
  let path = node.kind === 'attribute' ? `/@${node.tag.local}` : '';
  for (let at = node; at.parent !== undefined; at = at.parent) {
    if (at.kind !== 'element') continue;
    if (!steps.has(at)) {
      const counts = new Map<string, number>();
      for (const sibling of at.parent.children.filter(({ kind }) => kind === 'element')) {
        const { local } = sibling.tag;
        counts.set(local, (counts.get(local) ?? 0) + 1);
        steps.set(sibling, printStep(local, counts.get(local)!));
      }
    }
    path = `/${steps.get(at)}${path}`;
  }
  return path || '/';
}

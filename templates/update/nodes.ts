import type { QName, XmlElement } from '../data.js';
import type { Scanner } from '../xml/scanner.js';
import { XML_NAMESPACE } from '../xml/tag.js';

/** A namespace declaration, and all those that are in scope before it. */
export interface NodeScope {
  readonly prefix: string;
  readonly namespace: string;
  readonly outer: NodeScope | undefined;
}

export const OUTERMOST: NodeScope = { prefix: 'xml', namespace: XML_NAMESPACE, outer: undefined };

export function resolveIn(scope: NodeScope | undefined, prefix: string): string | undefined {
  for (let at = scope; at !== undefined; at = at.outer) if (at.prefix === prefix) return at.namespace;
  return prefix === '' ? '' : undefined;
}

/** The declarations of `scope`, innermost first, that `outer` does not have. */
export function declarationsIn(scope: NodeScope, outer?: NodeScope): NodeScope[] {
  const found: NodeScope[] = [];
  for (let at: NodeScope | undefined = scope; at !== outer && at !== undefined; at = at.outer) found.push(at);
  return found;
}

export interface AttributeNode extends QName {
  readonly prefix: string;
  /** That of its element, where the DOCTYPE supplies it. */
  readonly start: number;
  value: string;
  isDefault: boolean;
  /** Whether the value holds it in an array, and so knows its order. */
  isUntyped: boolean;
}

const NO_NODES: never[] = [];

/** An element and its place in a text. */
export class ElementNode implements QName {
  namespace = '';
  local = '';
  prefix = '';
  start = 0;
  /** In `<a/>`, both are its end. */
  contentStart = 0;
  contentEnd = 0;
  end = 0;
  scope = OUTERMOST;
  outerScope = OUTERMOST;
  attributes: AttributeNode[] = NO_NODES;
  children: ElementNode[] = NO_NODES;
  /** The text before its first child, and that after its end tag. */
  text = '';
  tail = '';

  /** The rest is known in canonical forms alone. Equal elements have the same id. */
  id = 0;
  /** Whether white space among its children is data. */
  isMixed = false;
  /** Whether it comes from `$unknown`. */
  isUnknown = false;
  tree: XmlElement | undefined = undefined;
  /** The prefixes that its untyped content relies on. */
  needs: Record<string, string> | undefined = undefined;
  /** What it was read from. */
  source: ElementNode | undefined = undefined;
}

export function haveSameName(a: QName, b: QName): boolean {
  return a.local === b.local && a.namespace === b.namespace;
}

/** The root that the scanner stands at, with all that it holds. */
export function scanNodes(scanner: Scanner, finish?: (node: ElementNode) => void): ElementNode {
  const open = [new ElementNode()];
  const enter = (): void => {
    const { tag, depth, bindings } = scanner;
    const parent = open[depth - 1]!;
    const node = (open[depth] = new ElementNode());
    node.namespace = tag.namespace;
    node.local = tag.local;
    node.prefix = scanner.path.open.name.prefix;
    node.start = scanner.start;
    node.contentStart = scanner.position;
    node.scope = node.outerScope = parent.scope;
    if (bindings.depth === depth)
      for (const [prefix, namespace] of bindings.declaredAt(depth))
        node.scope = { prefix, namespace, outer: node.scope };
    if (scanner.attributeCount > 0) {
      node.attributes = scanner.attributes
        .slice(0, scanner.attributeCount)
        .map(({ tag: { namespace, local }, name: { prefix }, value, start }) => {
          return { namespace, local, prefix, value, start, isDefault: false, isUntyped: false };
        });
    }
    if (parent.children === NO_NODES) parent.children = [node];
    else parent.children.push(node);
  };
  const text = (found: string): void => {
    const node = open[scanner.depth]!;
    if (node.children === NO_NODES) node.text = found;
    else node.children[node.children.length - 1]!.tail = found;
  };
  const leave = (): void => {
    const { position } = scanner;
    const node = open[scanner.depth]!;
    node.contentEnd = position;
    node.end = scanner.isEmpty ? position : scanner.source.indexOf('>', position) + 1;
    // An array that grew has room to spare.
    if (node.children.length > 1) node.children = node.children.slice();
    finish?.(node);
  };
  // The text of the original is read again where it changes.
  scanner.walk(finish === undefined ? { enter, leave } : { enter, text, leave });
  return open[1]!;
}

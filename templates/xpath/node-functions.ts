/** The functions on nodes and their names. */
import { collapse } from '../xml/characters.js';
import { XML_NAMESPACE, XSI_NIL } from '../xml/tag.js';
import { qualifiedName } from './casts.js';
import { raise } from './errors.js';
import {
  asText,
  Atomic,
  data,
  itemText,
  optionalNode,
  raiseType,
  typeNameOf,
  withAtom,
  type Item,
  type Sequence,
} from './items.js';
import { namespacesAt, NONE, TreeNode } from './nodes.js';
import { resolveReference } from './string-functions.js';

export function asNode(value: Sequence): TreeNode {
  return optionalNode(value) ?? raiseType(undefined, 'a node');
}

export function nameOf(value: Sequence): string {
  return optionalNode(value)?.name ?? '';
}

export function localName(value: Sequence): string {
  return optionalNode(value)?.tag.local ?? '';
}

export function namespaceUri(value: Sequence): Sequence {
  return new Atomic('anyURI', optionalNode(value)?.tag.namespace ?? '');
}

export function nodeName(value: Sequence): Sequence {
  const node = optionalNode(value);
  return node?.name ? new Atomic('QName', node.name, 'QName', node.tag.namespace) : NONE;
}

export function rootNode(value: Sequence): readonly TreeNode[] {
  const node = optionalNode(value);
  return node === undefined ? NONE : [node.tree.root];
}

export function generateId(value: Sequence): string {
  const node = optionalNode(value);
  return node === undefined ? '' : `d${node.tree.id}n${node.order}`.replace('.', 'x');
}

/** Only an element that a schema has typed can be nil. */
export function nilled(value: Sequence): Sequence {
  const node = optionalNode(value);
  if (node?.kind !== 'element') return NONE;
  return node.typed !== undefined && node.attributes.some(({ tag, text }) => tag === XSI_NIL && /true|1/.test(text));
}

/** The values of an attribute such as xml:lang on a node and its ancestors, nearest first. */
function inheritedValues(node: TreeNode | undefined, local: string): string[] {
  const values: string[] = [];
  for (let at = node; at !== undefined; at = at.parent)
    for (const { tag, text } of at.attributes)
      if (tag.local === local && tag.namespace === XML_NAMESPACE) values.push(text);
  return values;
}

export function lang(wanted: string, node: TreeNode): boolean {
  const [own] = inheritedValues(node, 'lang');
  return own !== undefined && `${own}-`.toLowerCase().startsWith(`${wanted}-`.toLowerCase());
}

/** A document comes with no address, so only xml:base gives it one. */
export function baseUri(value: Sequence): Sequence {
  const bases = inheritedValues(optionalNode(value), 'base');
  return bases.length === 0 ? NONE : new Atomic('anyURI', bases.reduce(resolveReference));
}

export function documentUri(value: Sequence): Sequence {
  optionalNode(value);
  return NONE;
}

/** `element(name, type)`, where `types` are that type and all that derive from it. */
export function typedTest(test: (item: Item) => boolean, types: readonly string[]): (item: Item) => boolean {
  return (item) => test(item) && data(item).every((atom) => types.includes(typeNameOf(atom)));
}

/** `document-node(element(name))`. */
export function documentTest(test: (item: Item) => boolean): (item: Item) => boolean {
  return (item) => item instanceof TreeNode && item.kind === 'document' && item.children.some(test);
}

function nodesHolding(type: string, wanted: Sequence, { tree }: TreeNode): TreeNode[] {
  const names = new Set(data(wanted).flatMap((atom) => collapse(itemText(atom)).split(' ')));
  return tree.nodes
    .slice(tree.top)
    .filter(({ tag, typed, order }) =>
      type === 'ID' && tag.local === 'id' && tag.namespace === XML_NAMESPACE
        ? names.has(collapse(tree.nodes[order]!.text))
        : typed?.some((atom) => typeNameOf(atom) === type && names.has(itemText(atom))),
    );
}

export function elementsById(wanted: Sequence, node: TreeNode): readonly TreeNode[] {
  return [
    ...new Set(
      nodesHolding('ID', wanted, node).map((holder) => (holder.kind === 'attribute' ? holder.parent! : holder)),
    ),
  ];
}

export function idref(wanted: Sequence, node: TreeNode): readonly TreeNode[] {
  return nodesHolding('IDREF', wanted, node);
}

export function inScopePrefixes(element: TreeNode): readonly string[] {
  return [...namespacesAt(element).keys()];
}

export function namespaceUriForPrefix(prefix: string, element: TreeNode): Sequence {
  const namespace = namespacesAt(element).get(prefix);
  return namespace === undefined ? NONE : new Atomic('anyURI', namespace);
}

export function resolveQName(name: Sequence, element: TreeNode): Sequence {
  return withAtom(name, (atom) => qualifiedName(collapse(asText(atom)), (prefix) => namespacesAt(element).get(prefix)));
}

export function makeQName(namespace: string, name: string): Sequence {
  if (namespace === '' && name.includes(':')) raise('FOCA0002', `"${name}" has a prefix, but no namespace`);
  return qualifiedName(name, () => namespace);
}

export function qNamePart(value: Sequence, part: 'prefix' | 'local' | 'namespace'): Sequence {
  return withAtom(value, (name) => {
    if (!(name instanceof Atomic) || name.primitive !== 'QName') return raiseType(name, 'a QName');
    if (part === 'namespace') return new Atomic('anyURI', name.namespace);
    const text = name.text.split(':').reverse()[part === 'local' ? 0 : 1];
    return text === undefined ? NONE : new Atomic('NCName', text, 'string');
  });
}

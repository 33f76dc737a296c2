/** Small readers for the nodes of a schema document. */
import { resolveName, textOf, attributePosition, type XmlNode } from '../load/xml-file.js';
import type { SchemaDocument } from './documents.js';
import { wordsOf } from './grammar.js';
import type { Lexical, QName, TypeDefinition } from './model.js';
import type { Definition } from './symbols.js';

/** Where in the schema a node stands. */
export interface Context {
  document: SchemaDocument;
  /** The global definition around it. */
  definition: Definition | undefined;
  /** The type, or the name of the group, that it belongs to. */
  parent: TypeDefinition | string | undefined;
}

export function childOf(node: XmlNode, ...names: string[]): XmlNode | undefined {
  return node.children.find(({ local }) => names.includes(local));
}

export function childrenOf(node: XmlNode, ...names: string[]): XmlNode[] {
  return node.children.filter(({ local }) => names.includes(local));
}

export function flagOf(node: XmlNode | undefined, name: string): boolean | undefined {
  const value = node?.attributes.get(name);
  return value === undefined ? undefined : value === 'true' || value === '1';
}

/** In a chameleon, names in no namespace mean the includer's. */
export function nameIn(node: XmlNode, text: string, { document }: Pick<Context, 'document'>): QName {
  const name = resolveName(text, node.prefixes)!;
  return name.namespace === '' && document.isChameleon ? { namespace: document.namespace, local: name.local } : name;
}

export function lexicalOf(node: XmlNode, attribute: string): Lexical | undefined {
  const text = node.attributes.get(attribute);
  if (text === undefined) return undefined;
  return {
    text,
    prefixes: node.prefixes,
    get at() {
      return attributePosition(node, attribute);
    },
  };
}

/** The value of `block` or `final`, or of the schema's default for it, with `#all` spelled out. */
export function derivationsOf<T extends string>(
  node: XmlNode,
  attribute: 'block' | 'final',
  { document }: Context,
  all: readonly T[],
): T[] {
  const words = wordsOf(node.attributes.get(attribute) ?? document.root.attributes.get(`${attribute}Default`));
  return all.filter((word) => words.includes(word) || words.includes('#all'));
}

/** The namespace of a local element or attribute. */
export function localNamespaceOf(node: XmlNode, { document }: Pick<Context, 'document'>): string {
  const form = node.attributes.get('form') ?? document.root.attributes.get(`${node.local}FormDefault`);
  return node.attributes.get('targetNamespace') ?? (form === 'qualified' ? document.namespace : '');
}

/** Structured documentation, as in UBL, has its prose in one child; the rest is bookkeeping. */
function proseOf(documentation: XmlNode): string {
  const find = (node: XmlNode): XmlNode | undefined =>
    node.children.find(({ local }) => local === 'Definition') ?? node.children.map(find).find(Boolean);
  return textOf(find(documentation) ?? documentation);
}

export function documentationOf(node: XmlNode): string | undefined {
  const annotation = childOf(node, 'annotation');
  if (annotation === undefined) return undefined;
  const texts = childrenOf(annotation, 'documentation').map((child) => proseOf(child).trim());
  return texts.filter(Boolean).join('\n\n') || undefined;
}

import type { XmlAttribute, XmlElement } from '../data.js';
import type { Scanner } from '../xml/scanner.js';
import { END, XSI_TYPE } from '../xml/tag.js';

type Binding = [prefix: string, namespace: string];

const BEFORE_COLON = /(?<![\w.\x80-\uFFFF-])[\w.\x80-\uFFFF-]+(?=:)/g;

/** Nothing says which text is a qualified name, so any bound prefix before a colon counts as used. */
function bindingsUsedBy(scanner: Scanner, text: string): Binding[] | undefined {
  if (!text.includes(':')) return undefined;
  let used: Binding[] | undefined;
  for (const prefix of text.match(BEFORE_COLON) ?? []) {
    const namespace = prefix === 'xml' ? undefined : scanner.bindings.resolve(prefix);
    if (namespace !== undefined) (used ??= []).push([prefix, namespace]);
  }
  return used;
}

/** The open element's attribute at `index`. */
export function readAttributeNode(scanner: Scanner, index: number): XmlAttribute {
  const tag = scanner.attributeTags[index]!;
  const value = scanner.keep(scanner.attributeValues[index]!);
  const attribute: XmlAttribute = { namespace: tag.namespace, local: tag.local, value };
  if (tag.namespace !== '') attribute.prefix = scanner.attributeNames[index]!.prefix;
  const isBareTypeName = tag === XSI_TYPE && !value.includes(':');
  const used: Binding[] | undefined = isBareTypeName
    ? [['', scanner.bindings.resolve('')!]]
    : bindingsUsedBy(scanner, value);
  if (used !== undefined) attribute.prefixes = Object.fromEntries(used);
  return attribute;
}

/** Reads the open element, through its end tag, as a tree. */
export function readTree(scanner: Scanner): XmlElement {
  const open: XmlElement[] = [];
  const needs: (Binding[] | undefined)[] = [];
  let element!: XmlElement;
  scanner.walk({
    enter() {
      const { tag, bindings, depth } = scanner;
      const attributes: XmlAttribute[] = [];
      for (let i = 0; i < scanner.attributeCount; i++) {
        if (scanner.attributeTags[i] !== END) attributes.push(readAttributeNode(scanner, i));
      }
      const prefix = scanner.names[depth]!.prefix;
      const child: XmlElement = { namespace: tag.namespace, local: tag.local, attributes, children: [], prefix };
      if (open.length > 0) element.children.push(child);
      open.push((element = child));
      needs.push(bindings.depth === depth ? bindings.declaredAt(depth) : undefined);
    },
    text(text) {
      element.children.push(scanner.keep(text));
      for (const binding of bindingsUsedBy(scanner, text) ?? []) (needs[needs.length - 1] ??= []).push(binding);
    },
    leave() {
      const needed = needs.pop();
      if (needed !== undefined) element.prefixes = Object.fromEntries(needed);
      open.pop();
      element = open.at(-1) ?? element;
    },
  });
  return element;
}

import type { XmlAttribute, XmlElement } from '../data.js';
import { listOf, nameOf } from '../young.js';
import { NAME_BYTE } from './raw-name.js';
import type { Scanner } from './scanner.js';
import { END, XSI_TYPE } from './tag.js';

type Prefixed = XmlElement | XmlAttribute;

function addPrefix(node: Prefixed, prefix: string, namespace: string): void {
  const prefixes = (node.prefixes ??= {});
  if (prefix !== '__proto__') prefixes[prefix] = namespace;
  else
    Object.defineProperty(prefixes, prefix, { value: namespace, enumerable: true, writable: true, configurable: true });
}

function isNamePart(code: number): boolean {
  return code !== 0x3a && NAME_BYTE[Math.min(code, 0x80)] === 1;
}

/** Nothing says which text is a qualified name, so any bound prefix before a colon counts as used. */
function addPrefixesUsedBy(node: Prefixed, text: string, scanner: Scanner): void {
  for (let colon = text.indexOf(':'); colon >= 0; colon = text.indexOf(':', colon + 1)) {
    // Spares URLs and times the look-up.
    if (colon + 1 < text.length && text.charCodeAt(colon + 1) <= 0x39 && text[colon + 1] !== '*') continue;
    let start = colon;
    while (start > 0 && isNamePart(text.charCodeAt(start - 1))) start--;
    const prefix = text.slice(start, colon);
    const namespace = prefix === '' || prefix === 'xml' ? undefined : scanner.bindings.resolve(prefix);
    if (namespace !== undefined) addPrefix(node, prefix, namespace);
  }
}

/** The open element's attribute at `index`. */
export function readAttributeNode(scanner: Scanner, index: number): XmlAttribute {
  const tag = scanner.attributes[index]!.tag;
  const { namespace, local } = tag;
  const value = scanner.keep(scanner.attributes[index]!.value);
  const attribute = nameOf<XmlAttribute>(namespace, local);
  attribute.value = value;
  if (namespace !== '') attribute.prefix = scanner.attributes[index]!.name.prefix;
  if (tag === XSI_TYPE && !value.includes(':')) addPrefix(attribute, '', scanner.bindings.resolve('')!);
  else addPrefixesUsedBy(attribute, value, scanner);
  // Tells a writer that the prefix was undeclared in the document too.
  if (tag === XSI_TYPE) attribute.prefixes ??= {};
  return attribute;
}

function readElementNode(scanner: Scanner): XmlElement {
  const { tag, bindings, depth } = scanner;
  const attributes = listOf<XmlAttribute>();
  for (let i = 0; i < scanner.attributeCount; i++) {
    if (scanner.attributes[i]!.tag !== END) attributes.push(readAttributeNode(scanner, i));
  }
  const element = nameOf<XmlElement>(tag.namespace, tag.local);
  element.attributes = attributes;
  element.children = listOf();
  element.prefix = scanner.path.open.name.prefix;
  if (bindings.depth === depth)
    for (const [prefix, namespace] of bindings.declaredAt(depth)) addPrefix(element, prefix, namespace);
  return element;
}

/** Pushing onto an empty array makes room for 17, and most elements have one child. */
function addChild(parent: XmlElement, child: XmlElement | string): void {
  if (parent.children.length === 0) parent.children = listOf(child);
  else parent.children.push(child);
}

/** Reads the open element, through its end tag, as a tree. */
export function readTree(scanner: Scanner): XmlElement {
  const ancestors: XmlElement[] = [];
  for (let element = readElementNode(scanner); ;) {
    if (scanner.isEmpty === false) {
      const text = scanner.keep(scanner.readText());
      if (text.length > 0) {
        addChild(element, text);
        addPrefixesUsedBy(element, text, scanner);
      }
      scanner.readTag(scanner.position);
      if (scanner.tag !== END) {
        ancestors.push(element);
        addChild(element, (element = readElementNode(scanner)));
        continue;
      }
    }
    scanner.leave();
    if (ancestors.length === 0) return element;
    element = ancestors.pop()!;
  }
}

/** Writes what the schema gives no type: the content of wildcards, and elements of anyType. */
import { describeElement } from '../content/complex-type.js';
import { admits, describeWildcard, type Wildcard } from '../content/wildcard.js';
import type { XmlAttribute, XmlElement } from '../data.js';
import { describeValue } from '../errors.js';
import { describeNamespace, findTag, isInstanceAttribute, XSI_NAMESPACE } from '../xml/tag.js';
import { isXmlElement, isXmlName, NOT_AN_ELEMENT } from '../xml/tree-writer.js';
import type { Writer } from './writer.js';

export function writeAny(writer: Writer, wildcard: Wildcard, element: XmlElement | undefined): void {
  if (element === undefined) writer.missing(wildcard);
  else writeOptionalAny(writer, wildcard, element);
}

export function writeOptionalAny(writer: Writer, wildcard: Wildcard, element: XmlElement | undefined): void {
  if (element === undefined) return;
  if (isXmlElement(element) && !admits(wildcard, element)) {
    const found = `${describeElement(element)} in ${describeNamespace(element.namespace)}`;
    writer.report('unknown-element', `Found ${found}, expected ${describeWildcard(wildcard, 'element')}`);
  }
  writer.putTree(element);
}

export function writeAnys(
  writer: Writer,
  wildcard: Wildcard,
  elements: readonly XmlElement[],
  min = 0,
  max = Infinity,
): void {
  if (!writer.count(elements, min, max, wildcard)) return;
  for (let i = 0; i < elements.length; i++) writeOptionalAny(writer, wildcard, elements[i]);
}

export function writeAnyAttributes(
  writer: Writer,
  attributes: readonly XmlAttribute[] | undefined,
  wildcard: Wildcard,
): void {
  if (!writer.isList(attributes, 'anyAttributes') || attributes.length === 0) return;
  for (const attribute of attributes) {
    if (!isXmlName(attribute)) continue;
    const { namespace, local } = attribute;
    if (admits(wildcard, attribute) && !(namespace === XSI_NAMESPACE && isInstanceAttribute(findTag(namespace, local))))
      continue;
    writer.report(
      'unknown-attribute',
      `Found the attribute ${local}, expected ${describeWildcard(wildcard, 'attribute')}`,
      `/@${local}`,
    );
  }
  writer.untypedAttributes(attributes);
}

/** Writes a tree's attributes and children into the open element. */
export function writeAnyType(writer: Writer, element: XmlElement): void {
  if (!isXmlElement(element))
    return writer.report('invalid-value', `Found ${describeValue(element)}, ${NOT_AN_ELEMENT}`);
  checkFixedContent(writer, element.children);
  const { trees, defaultNamespace } = writer;
  trees.defaultNamespace = defaultNamespace;
  trees.fill(element, writer.opened!, defaultNamespace);
}

export function checkFixedContent(writer: Writer, content: readonly unknown[]): void {
  const fault = writer.declaration?.preset?.checkContent(content);
  if (fault) writer.report(fault.code, `Found other content than ${fault.expected}`);
}

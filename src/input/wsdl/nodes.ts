/** Small readers for the nodes of a WSDL. */
import { WSDL_NAMESPACE } from '../../load/inputs.js';
import { attributePosition, resolveName, textOf, type XmlNode } from '../../load/xml-file.js';
import type { QName } from '../../schema/model.js';
import { Flaw } from './flaws.js';

export function wsdlChildren(node: XmlNode, local: string): XmlNode[] {
  return node.children.filter((child) => child.local === local && child.namespace === WSDL_NAMESPACE);
}

export function wsdlChild(node: XmlNode, local: string): XmlNode | undefined {
  return wsdlChildren(node, local)[0];
}

/** Undefined where it is absent or blank. */
export function attributeOf(node: XmlNode | undefined, name: string): string | undefined {
  return node?.attributes.get(name)?.trim() || undefined;
}

export function nameOf(node: XmlNode): string {
  return attributeOf(node, 'name') ?? '';
}

export function locationOf(node: XmlNode): string | undefined {
  return attributeOf(node, 'location') ?? attributeOf(node, 'schemaLocation');
}

/** The name that an attribute refers to. One with an undeclared prefix is in no namespace. */
export function referenceOf(node: XmlNode, attribute: string): QName {
  const text = attributeOf(node, attribute);
  if (text === undefined) throw new Flaw(node, `<${node.local}> needs the attribute ${attribute}`, 'Add it.');
  return resolveName(text, node.prefixes) ?? { namespace: '', local: text.slice(text.indexOf(':') + 1) };
}

export function danglingReference(node: XmlNode, attribute: string, kind: string): Flaw {
  return new Flaw(
    attributePosition(node, attribute),
    `There is no ${kind} "${attributeOf(node, attribute)}"`,
    'Check the spelling and the prefix, or import the file that declares it.',
  );
}

export function documentationOf(...nodes: XmlNode[]): string | undefined {
  const texts = nodes.flatMap((node) => wsdlChildren(node, 'documentation')).map((child) => textOf(child).trim());
  return [...new Set(texts)].filter(Boolean).join('\n\n') || undefined;
}

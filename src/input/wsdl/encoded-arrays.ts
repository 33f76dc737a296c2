import { XSD_NAMESPACE } from '../../../templates/xml/tag.js';
import { WSDL_NAMESPACE } from '../../load/inputs.js';
import { resolveName, type XmlNode } from '../../load/xml-file.js';
import { childOf, childrenOf } from '../../schema/nodes.js';
import type { DeclaredNames } from './declared-names.js';
import { ENCODING_NAMESPACE } from './fallbacks.js';
import { attributeOf } from './nodes.js';
import { schemaNode } from './schema-nodes.js';

const ARRAY_TYPE = `{${WSDL_NAMESPACE}}arrayType`;

function itemsOf(restriction: XmlNode, declared: DeclaredNames): XmlNode {
  const hint = childrenOf(restriction, 'attribute').find(({ attributes }) => attributes.has(ARRAY_TYPE));
  // The items of `T[][]` are arrays themselves, of a type that has no name.
  const written = /^([^[]+)(?:\[[^[]*)?$/.exec(attributeOf(hint, ARRAY_TYPE) ?? '')?.[1];
  const name = written === undefined ? undefined : resolveName(written, hint!.prefixes);
  const type = name && declared.find('type', name)?.name;
  const item = { name: 'item', form: 'unqualified', type, minOccurs: '0', maxOccurs: 'unbounded' };
  return schemaNode(restriction, 'sequence', {}, [schemaNode(hint ?? restriction, 'element', item)]);
}

/**
 * Makes plain lists of the restrictions of `soapenc:Array`. As XML Schema reads them, most hold nothing
 * at all: the type of their items is given only in `wsdl:arrayType`.
 */
export function flattenEncodedArrays(node: XmlNode, declared: DeclaredNames): void {
  for (const child of node.children) flattenEncodedArrays(child, declared);
  if (node.local !== 'complexType' || node.namespace !== XSD_NAMESPACE) return;
  const restriction = childOf(childOf(node, 'complexContent') ?? node, 'restriction');
  const base = restriction && resolveName(attributeOf(restriction, 'base') ?? '', restriction.prefixes);
  if (base?.namespace !== ENCODING_NAMESPACE || base.local !== 'Array') return;
  const particle = childOf(restriction!, 'sequence', 'choice', 'all');
  node.children = [
    ...childrenOf(node, 'annotation'),
    particle?.children.length ? particle : itemsOf(restriction!, declared),
    schemaNode(restriction!, 'anyAttribute', { processContents: 'skip' }),
  ];
}

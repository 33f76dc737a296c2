/** Takes the schemas out of a WSDL. SOAP toolkits check them loosely, so slips whose meaning is clear are mended. */
import { XSD_NAMESPACE } from '../../../templates/xml/tag.js';
import type { Diagnostics } from '../../common/diagnostics.js';
import { WSDL_NAMESPACE } from '../../load/inputs.js';
import { attributePosition, type XmlNode } from '../../load/xml-file.js';
import { wsdlChildren } from './nodes.js';
import { schemaNode } from './schema-nodes.js';

const DRAFT_NAMESPACES = ['http://www.w3.org/1999/XMLSchema', 'http://www.w3.org/2000/10/XMLSchema'];

/** Attributes that mean nothing where they stand, by parent and element. */
const IDLE_ATTRIBUTES = new Map([
  ['schema/element', ['minOccurs', 'maxOccurs', 'form']],
  ['schema/attribute', ['use', 'form']],
  ['schema/complexType', ['minOccurs', 'maxOccurs', 'nillable']],
  ['element/complexType', ['name']],
  ['element/simpleType', ['name']],
  ['attribute/simpleType', ['name']],
]);

export function withFinalNamespace(namespace: string): string {
  return DRAFT_NAMESPACES.includes(namespace) ? XSD_NAMESPACE : namespace;
}

/** The same tree, in the namespace of XML Schema 1.0 where it has that of a draft. */
function modernized(node: XmlNode): XmlNode {
  if (![...node.prefixes.values()].some((namespace) => DRAFT_NAMESPACES.includes(namespace))) return node;
  const content = node.content.map((part) => (typeof part === 'string' ? part : modernized(part)));
  return {
    ...node,
    namespace: withFinalNamespace(node.namespace),
    prefixes: new Map([...node.prefixes].map(([prefix, namespace]) => [prefix, withFinalNamespace(namespace)])),
    children: content.filter((part) => typeof part !== 'string'),
    content,
  };
}

function dropIdleParts(node: XmlNode, diagnostics: Diagnostics): void {
  if (node.local === 'annotation') return;
  node.children = node.children.filter(
    ({ namespace, local }) => namespace !== WSDL_NAMESPACE || local !== 'documentation',
  );
  for (const child of node.children) {
    for (const name of IDLE_ATTRIBUTES.get(`${node.local}/${child.local}`) ?? []) {
      if (!child.attributes.delete(name)) continue;
      const message = `<${child.local}> cannot have the attribute ${name} here, so it is ignored`;
      diagnostics.warning(attributePosition(child, name), message, 'Remove it.');
    }
    dropIdleParts(child, diagnostics);
  }
}

function isImport({ local, namespace }: XmlNode): boolean {
  return namespace === XSD_NAMESPACE && (local === 'import' || local === 'include');
}

export function inlineSchemasOf(definitions: XmlNode, diagnostics: Diagnostics): XmlNode[] {
  const nodes = [definitions, ...wsdlChildren(definitions, 'types')].flatMap(({ children }) => children);
  return nodes.flatMap((node) => {
    if (isImport(node)) {
      const targetNamespace = node.local === 'include' ? definitions.attributes.get('targetNamespace') : undefined;
      return [schemaNode(node, 'schema', { targetNamespace }, [node])];
    }
    if (node.local !== 'schema') return [];
    const schema = modernized(node);
    schema.children = [...schema.children.filter(isImport), ...schema.children.filter((child) => !isImport(child))];
    dropIdleParts(schema, diagnostics);
    return [schema];
  });
}

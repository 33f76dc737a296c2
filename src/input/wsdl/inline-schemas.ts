/** Takes the schemas out of a WSDL, and mends without a warning what is usual there. `schema/slips` sees to the rest. */
import { XSD_NAMESPACE } from '../../../templates/xml/tag.js';
import { WSDL_NAMESPACE } from '../../load/inputs.js';
import type { XmlNode } from '../../load/xml-file.js';
import { replaceNamespaces } from '../../schema/slips/namespace.js';
import { wsdlChildren } from './nodes.js';
import { schemaNode } from './schema-nodes.js';

const DRAFT_NAMESPACES = ['http://www.w3.org/1999/XMLSchema', 'http://www.w3.org/2000/10/XMLSchema'];

export function withFinalNamespace(namespace: string): string {
  return DRAFT_NAMESPACES.includes(namespace) ? XSD_NAMESPACE : namespace;
}

function dropWsdlDocumentation(node: XmlNode): void {
  if (node.local === 'annotation') return;
  node.children = node.children.filter(
    ({ namespace, local }) => namespace !== WSDL_NAMESPACE || local !== 'documentation',
  );
  node.children.forEach(dropWsdlDocumentation);
}

function isImport({ local, namespace }: XmlNode): boolean {
  return namespace === XSD_NAMESPACE && (local === 'import' || local === 'include');
}

export function inlineSchemasOf(definitions: XmlNode): XmlNode[] {
  const nodes = [definitions, ...wsdlChildren(definitions, 'types')].flatMap(({ children }) => children);
  return nodes.flatMap((node) => {
    if (isImport(node)) {
      const targetNamespace = node.local === 'include' ? definitions.attributes.get('targetNamespace') : undefined;
      return [schemaNode(node, 'schema', { targetNamespace }, [node])];
    }
    if (node.local !== 'schema') return [];
    replaceNamespaces(node, withFinalNamespace);
    dropWsdlDocumentation(node);
    node.children = [...node.children.filter(isImport), ...node.children.filter((child) => !isImport(child))];
    return [node];
  });
}

import { XSD_NAMESPACE } from '../../templates/xml/tag.js';
import type { XmlNode } from '../load/xml-file.js';
import { wsdlChildren } from './nodes.js';
import { schemaNode } from './schema-nodes.js';

function isImport({ local, namespace }: XmlNode): boolean {
  return namespace === XSD_NAMESPACE && (local === 'import' || local === 'include');
}

/** The schemas in a WSDL's `<types>`, less two liberties that SOAP toolkits allow: imports that come late, or bare. */
export function inlineSchemasOf(definitions: XmlNode): XmlNode[] {
  const holders = [definitions, ...wsdlChildren(definitions, 'types')];
  return holders
    .flatMap(({ children }) => children)
    .flatMap((node) => {
      if (isImport(node)) {
        const targetNamespace = node.local === 'include' ? definitions.attributes.get('targetNamespace') : undefined;
        return [schemaNode(node, 'schema', { targetNamespace }, [node])];
      }
      if (node.local !== 'schema') return [];
      node.children = [...node.children.filter(isImport), ...node.children.filter((child) => !isImport(child))];
      return [node];
    });
}

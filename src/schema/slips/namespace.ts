import { XSD_NAMESPACE } from '../../../templates/xml/tag.js';
import { remember } from '../../common/collections.js';
import type { Diagnostics } from '../../common/diagnostics.js';
import { isSchemaNamespace } from '../../load/inputs.js';
import type { XmlNode } from '../../load/xml-file.js';

/** Replaces the namespaces of all elements in a tree, and those that its prefixes are bound to. */
export function replaceNamespaces(root: XmlNode, right: (namespace: string) => string): void {
  const scopes = new Map<XmlNode['prefixes'], XmlNode['prefixes']>();
  const move = (node: XmlNode): void => {
    const prefixes = remember(
      scopes,
      node.prefixes,
      () => new Map([...node.prefixes].map(([prefix, uri]) => [prefix, right(uri)])),
    );
    Object.assign(node, { namespace: right(node.namespace), prefixes }).children.forEach(move);
  };
  move(root);
}

/** Moves a schema that is in the namespace of a draft, or in a misspelt one, into that of XML Schema. */
export function mendNamespace(root: XmlNode, diagnostics: Diagnostics): void {
  const wrong = root.namespace;
  if (root.local !== 'schema' || wrong === XSD_NAMESPACE || !isSchemaNamespace(wrong)) return;
  diagnostics.warning(root, `The namespace "${wrong}" is taken for "${XSD_NAMESPACE}"`, 'Correct the xmlns.');
  replaceNamespaces(root, (namespace) => (namespace === wrong ? XSD_NAMESPACE : namespace));
}

/** The places where a schema or a WSDL names another file. */
import { XSD_NAMESPACE } from '../../../templates/xml/tag.js';
import { WSDL_NAMESPACE } from '../inputs.js';
import { attributePosition, type XmlNode } from '../xml-file.js';

const REFERRING = ['import', 'include', 'redefine', 'override'];
const PROSE = ['annotation', 'documentation'];
const ATTRIBUTES = ['schemaLocation', 'location'];

export interface Reference {
  node: XmlNode;
  attribute: string;
  /** Empty for an import by namespace alone. */
  location: string;
  /** Set for an import. */
  namespace: string | undefined;
}

export function extensionOf({ namespace, local }: XmlNode): '.xsd' | '.wsdl' | undefined {
  if (namespace === XSD_NAMESPACE && local === 'schema') return '.xsd';
  return namespace === WSDL_NAMESPACE && local === 'definitions' ? '.wsdl' : undefined;
}

/** Looks at any depth and in any namespace, so that nothing which a lenient reader would follow is missed. */
export function referencesIn(node: XmlNode): Reference[] {
  if (PROSE.includes(node.local)) return [];
  const inner = node.children.flatMap(referencesIn);
  if (!REFERRING.includes(node.local)) return inner;
  const namespace = node.local === 'import' ? (node.attributes.get('namespace')?.trim() ?? '') : undefined;
  const given = ATTRIBUTES.filter((attribute) => node.attributes.has(attribute));
  const own = (given.length === 0 && node.namespace === XSD_NAMESPACE ? ['schemaLocation'] : given).map(
    (attribute) => ({ node, attribute, location: node.attributes.get(attribute)?.trim() ?? '', namespace }),
  );
  return [...own, ...inner];
}

/** The namespaces of the schemas in a file. */
export function namespacesIn(node: XmlNode): string[] {
  if (extensionOf(node) === '.xsd') return [node.attributes.get('targetNamespace')?.trim() ?? ''];
  return node.children.flatMap(namespacesIn);
}

export function escapeAttribute(text: string): string {
  const names: Record<string, string> = { '&': '&amp;', '<': '&lt;', '"': '&quot;' };
  return text.replace(/[&<"]/g, (character) => names[character]!);
}

interface Edit {
  start: number;
  end: number;
  text: string;
}

function editFor({ node, attribute }: Reference, location: string): Edit {
  const text = `${attribute}="${escapeAttribute(location)}"`;
  const { offset } = attributePosition(node, attribute);
  // The attribute may be absent from the tag, or come from a default in the DOCTYPE.
  const isWritten = offset !== node.offset;
  const pattern = isWritten ? /[^=]+=\s*(?:"[^"]*"|'[^']*')/y : /<[^\s/>]+/y;
  pattern.lastIndex = offset;
  const end = offset + (pattern.exec(node.file.text)?.[0].length ?? 0);
  return isWritten ? { start: offset, end, text } : { start: end, end, text: ` ${text}` };
}

/** The text of a file with other locations in it, to be saved as UTF-8. */
export function withLocations(root: XmlNode, locations: ReadonlyMap<Reference, string>): string {
  const { text } = root.file;
  const edits = [...locations].map((entry) => editFor(...entry)).sort((a, b) => a.start - b.start);
  const edited = edits.map((edit, i) => text.slice(edits[i - 1]?.end ?? 0, edit.start) + edit.text).join('');
  return (edited + text.slice(edits.at(-1)?.end ?? 0)).replace(
    /^((?:\s|<!--(?:(?!-->)[^])*-->)*<\?xml\s[^>]*?encoding\s*=\s*["'])[^"']*/,
    '$1UTF-8',
  );
}

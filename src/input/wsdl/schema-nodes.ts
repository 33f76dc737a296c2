/** Makes schema nodes. Each has the position of the WSDL's node that it comes from, so that errors point there. */
import { XSD_NAMESPACE } from '../../../templates/xml/tag.js';
import type { XmlNode } from '../../load/xml-file.js';
import type { QName } from '../../schema/model.js';

export function schemaNode(
  origin: XmlNode,
  local: string,
  attributes: Record<string, string | QName | undefined> = {},
  content: (XmlNode | string)[] = [],
): XmlNode {
  const prefixes = new Map(origin.prefixes);
  const spell = ({ namespace, local: name }: QName): string => {
    const prefix = namespace === '' ? '' : ([...prefixes].find(([, bound]) => bound === namespace)?.[0] ?? 'ns');
    prefixes.set(prefix, namespace);
    return prefix === '' ? name : `${prefix}:${name}`;
  };
  const entries = Object.entries(attributes).flatMap(([name, value]): [string, string][] =>
    value === undefined ? [] : [[name, typeof value === 'string' ? value : spell(value)]],
  );
  const children = content.filter((child) => typeof child !== 'string');
  const { file, offset } = origin;
  return { namespace: XSD_NAMESPACE, local, file, offset, attributes: new Map(entries), children, content, prefixes };
}

export function annotation(origin: XmlNode, text: string | undefined): XmlNode[] {
  return text ? [schemaNode(origin, 'annotation', {}, [schemaNode(origin, 'documentation', {}, [text])])] : [];
}

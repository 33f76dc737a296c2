import { isBlank } from '../../../templates/xml/characters.js';
import type { XmlNode } from '../../load/xml-file.js';

function escape(text: string): string {
  return text.replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** An element as XML that stands alone. As in XSLT, text that is only white space is dropped. */
export function printFragment(node: XmlNode, outer: ReadonlyMap<string, string> = new Map()): string {
  const qualified = (namespace: string | undefined, local: string, mayBeDefault: boolean): string => {
    const prefix = [...node.prefixes].find(([name, uri]) => uri === namespace && (mayBeDefault || name !== ''))?.[0];
    return prefix ? `${prefix}:${local}` : local;
  };
  const declarations = [...node.prefixes]
    .filter(([prefix, uri]) => outer.get(prefix) !== uri)
    .map(([prefix, uri]) => ` xmlns${prefix && `:${prefix}`}="${escape(uri)}"`);
  const attributes = [...node.attributes].map(([name, value]) => {
    const [, namespace, local] = /^(?:\{(.*)\})?(.*)$/s.exec(name)!;
    return ` ${qualified(namespace, local!, false)}="${escape(value)}"`;
  });
  const content = node.content.map((part) =>
    typeof part !== 'string' ? printFragment(part, node.prefixes) : isBlank(part) ? '' : escape(part),
  );
  const name = qualified(node.namespace, node.local, true);
  return `<${name}${declarations.join('')}${attributes.join('')}>${content.join('')}</${name}>`;
}

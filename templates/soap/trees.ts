/** Small helpers for the parts of an envelope that no schema describes. */
import type { Wildcard } from '../content/wildcard.js';
import type { XmlAttribute, XmlElement } from '../data.js';
import type { Scanner } from '../xml/scanner.js';
import { ENVELOPE_NAMESPACES, type SoapVersion } from './versions.js';

export const EVERYTHING: Wildcard = { process: 'skip' };

export type ElementMaker = (local: string, content: string | XmlElement[], ...attributes: XmlAttribute[]) => XmlElement;

export function elementsIn(namespace: string, prefix: string): ElementMaker {
  return (local, content, ...attributes) => ({ namespace, prefix, local, attributes, children: [content].flat() });
}

export function mustUnderstand(version: SoapVersion): XmlAttribute {
  return { namespace: ENVELOPE_NAMESPACES[version], local: 'mustUnderstand', value: '1' };
}

export function childElements(parent: XmlElement | undefined): XmlElement[] {
  return parent?.children.filter((child): child is XmlElement => typeof child !== 'string') ?? [];
}

export function ownText(element: XmlElement): string {
  return element.children
    .filter((child) => typeof child === 'string')
    .join('')
    .trim();
}

export function attributeIn(
  { attributes }: XmlElement,
  local: string,
  ...namespaces: string[]
): XmlAttribute | undefined {
  return attributes.find((it) => it.local === local && namespaces.includes(it.namespace));
}

/** The document, with each element for which `replace` has a text replaced by that. Lines keep their numbers. */
export function replaceElements(scanner: Scanner, replace: () => string | undefined): string {
  const { source } = scanner;
  let result = '';
  let copied = 0;
  let open: { depth: number; start: number; text: string } | undefined;
  scanner.walk({
    enter() {
      const text = open === undefined ? replace() : undefined;
      if (text !== undefined) open = { depth: scanner.depth, start: scanner.start, text };
    },
    leave() {
      if (open?.depth !== scanner.depth) return;
      const end = scanner.isEmpty ? scanner.position : source.indexOf('>', scanner.position) + 1;
      result += source.slice(copied, open.start) + open.text + source.slice(open.start, end).replace(/[^\r\n]+/g, '');
      copied = end;
      open = undefined;
    },
  });
  return result + source.slice(copied);
}

/** The parts of a value that say what it is, not what it holds. */
export const STRUCTURAL_KEYS = ['kind', '$type', 'namespace', 'local', 'prefix', 'prefixes'];

/** Changes every text in a value that was read, in place. */
export function replaceTexts<T>(value: T, replace: (text: string) => string): T {
  if (typeof value === 'string') return replace(value) as T;
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  const fields = value as Record<string, unknown>;
  for (const [key, field] of Object.entries(fields)) {
    const replaced = STRUCTURAL_KEYS.includes(key) ? field : replaceTexts(field, replace);
    if (!Object.is(replaced, field)) fields[key] = replaced;
  }
  return value;
}

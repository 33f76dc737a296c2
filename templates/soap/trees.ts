/** Small helpers for the parts of an envelope that no schema describes. */
import type { Wildcard } from '../content/wildcard.js';
import type { XmlAttribute, XmlElement } from '../data.js';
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

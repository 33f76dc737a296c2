/** The shapes of the runtime's own data. Each names all keys of its type, or this file does not compile. */
import type { DocumentInfo, Instruction } from '../xml/document.js';
import type { QName, Unknown, UnknownContent, UnknownLeaf, XmlAttribute, XmlElement } from '../data.js';
import { dictionary, list, optional, repeated, textOr } from './containers.js';
import { convertProperties, hasProperties } from './properties.js';
import { boolean, number, oneOf, string } from './scalars.js';
import { isRecord, lazy, symmetric, type Shape } from './shape.js';

type ShapesOf<T> = Record<keyof T, Shape>;

const NO_RULES = { own: [] };

/* @__NO_SIDE_EFFECTS__ */
export function record<T>(expected: string, describe: () => ShapesOf<T>): Shape {
  const properties = lazy(describe);
  return symmetric(
    () => expected,
    (data, side) => hasProperties(data, properties(), side, NO_RULES),
    (data, walk) =>
      isRecord(data) ? convertProperties(data, {}, properties(), walk, NO_RULES) : walk.mismatch(data, expected),
  );
}

function nameProperties(): ShapesOf<QName> {
  return { namespace: string, local: string };
}

function prefixProperties(): ShapesOf<Pick<XmlElement, 'prefix' | 'prefixes'>> {
  return { prefix: optional(string), prefixes: optional(dictionary(string)) };
}

export const qName = record<QName>('a name with its namespace', nameProperties);

export const xmlAttribute = record<XmlAttribute>('an attribute', () => ({
  ...nameProperties(),
  value: string,
  ...prefixProperties(),
}));

export const xmlElement: Shape = record<XmlElement>('an element', () => ({
  ...nameProperties(),
  attributes: repeated(xmlAttribute),
  children: repeated(textOr(xmlElement)),
  ...prefixProperties(),
}));

const unknownContent = record<UnknownContent>('an object', () => ({
  node: textOr(xmlElement),
  after: optional(string),
  offset: optional(number),
}));

function unknownProperties(): ShapesOf<Unknown> {
  return {
    attributes: optional(list(xmlAttribute)),
    content: optional(list(unknownContent)),
    leaves: optional(list(unknownLeaf)),
    order: optional(list(string)),
  };
}

const unknownLeaf: Shape = record<UnknownLeaf>('an object', () => ({
  of: string,
  text: optional(string),
  ...unknownProperties(),
}));

export const unknown = record<Unknown>('an object', unknownProperties);

export function documentProperties(): ShapesOf<DocumentInfo> {
  return {
    prefixes: optional(dictionary(string)),
    schemaLocation: optional(string),
    noNamespaceSchemaLocation: optional(string),
    doctype: optional(string),
    version: optional(oneOf(string, ['1.1'])),
    standalone: optional(boolean),
    instructions: optional(list(record<Instruction>('an object', () => ({ target: string, data: string })))),
    $unknown: optional(unknown),
  };
}

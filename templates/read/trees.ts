/** Reads what the schema gives no type: the content of wildcards, and elements of anyType. */
import { admits, type Wildcard } from '../content/wildcard.js';
import type { XmlAttribute, XmlElement } from '../data.js';
import { listOf } from '../young.js';
import type { Preset } from '../values/presets.js';
import { END, isInstanceAttribute } from '../xml/tag.js';
import { readAttributeNode, readTree } from '../xml/tree-reader.js';
import type { Reader } from './reader.js';

export function atAny(reader: Reader, wildcard: Wildcard): boolean {
  if (reader.notedDepth > 0) reader.catchUp(wildcard);
  return admits(wildcard, reader.tag);
}

/** Reads the open element, which the wildcard takes. */
export function readWildcard(reader: Reader, wildcard: Wildcard): XmlElement {
  return reader.assessWildcard?.(wildcard) ?? readTree(reader);
}

function anyChild(reader: Reader, wildcard: Wildcard): XmlElement {
  const element = readWildcard(reader, wildcard);
  reader.next();
  return element;
}

export function readAny(reader: Reader, wildcard: Wildcard): XmlElement {
  return readOptionalAny(reader, wildcard) ?? reader.missing(wildcard);
}

export function readOptionalAny(reader: Reader, wildcard: Wildcard): XmlElement | undefined {
  return atAny(reader, wildcard) ? anyChild(reader, wildcard) : undefined;
}

export function readAnys(reader: Reader, wildcard: Wildcard, min = 0, max = Infinity): XmlElement[] {
  const elements = listOf<XmlElement>();
  let count = 0;
  for (; atAny(reader, wildcard); count++) {
    if (count === max) reader.tooMany(max, wildcard);
    reader.append(elements, anyChild(reader, wildcard));
  }
  if (count < min) reader.missing(wildcard);
  return elements;
}

/** The attributes that are left and that the wildcard takes. */
export function readAnyAttributes(reader: Reader, wildcard: Wildcard): XmlAttribute[] {
  const attributes = listOf<XmlAttribute>();
  if (reader.unread === undefined) return attributes;
  reader.assessAttributes?.(wildcard);
  for (let i = 0; i < reader.attributeCount; i++) {
    const attribute = reader.attributes[i]!;
    if (attribute.tag === END || isInstanceAttribute(attribute.tag) || !admits(wildcard, attribute.tag)) continue;
    attributes.push(readAttributeNode(reader, i));
    attribute.tag = END;
  }
  return attributes;
}

/** Reads the open element as a tree. */
export function readAnyType(reader: Reader): XmlElement {
  return reader.assessAnyType?.(false) ?? readPresetTree(reader, reader.declaration?.preset);
}

export function readPresetTree(reader: Reader, preset: Preset | undefined): XmlElement {
  const element = readTree(reader);
  if (preset !== undefined) applyTextPreset(reader, element.children, preset, reader.path.open.inner!.start);
  return element;
}

export function applyTextPreset(reader: Reader, content: unknown[], preset: Preset, start: number): void {
  if (content.length === 0 && preset.value !== '') content.push(preset.value);
  const fault = preset.checkContent(content);
  if (fault) reader.rejectValue(fault, content.filter((part) => typeof part === 'string').join(''), start, '');
}

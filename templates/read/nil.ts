/** Reads elements that may have `xsi:nil`. */
import type { TypeInfo } from '../content/complex-type.js';
import type { Nil, XmlElement } from '../data.js';
import { boolean } from '../values/numbers.js';
import { isBlank } from '../xml/characters.js';
import { END, XSI_NIL } from '../xml/tag.js';
import { readTree } from '../xml/tree-reader.js';
import type { Read, Reader } from './reader.js';
import { readAnyType } from './trees.js';

export const CONTENT_IN_NIL = 'Found content in an element that is nil';

function indexOfNil(reader: Reader): number {
  return reader.attributeBits & XSI_NIL.bit ? reader.indexOf(XSI_NIL) : -1;
}

/** Takes `xsi:nil`, and tells whether it is true. */
export function takeNil(reader: Reader): boolean {
  const index = indexOfNil(reader);
  if (index < 0 || reader.parseAttribute(index, boolean) !== true) return false;
  if (reader.declaration?.preset?.same !== undefined)
    reader.report('invalid-nil', 'Found xsi:nil on an element with a fixed value', reader.start);
  reader.noteNil?.();
  return true;
}

/** Moves to the end tag of a nil element. */
function expectNoContent(reader: Reader): void {
  if (reader.isEmpty) return;
  const { start, depth, position } = reader;
  if (reader.readText() === '' && reader.isAtEndTag()) return;
  reader.report('invalid-nil', CONTENT_IN_NIL, start);
  reader.position = position;
  for (;;) {
    const place = { start: reader.position, self: undefined, previous: undefined };
    const text = reader.keep(reader.readText());
    const child = reader.isAtEndTag() ? undefined : (reader.readTag(reader.position), readTree(reader));
    for (const node of [isBlank(text) ? undefined : text, child])
      if (node !== undefined && reader.keepsValues) reader.notesAt(depth).leftovers.add(place, node);
    if (child === undefined) return;
  }
}

/** Whether the open element, of a simple type, is nil. If so it is read through its end tag. */
export function readNil(reader: Reader): boolean {
  if (!takeNil(reader)) return false;
  reader.finishAttributes(undefined);
  expectNoContent(reader);
  if (reader.notedDepth === reader.depth) reader.leaveNotedLeaf(reader.position);
  else reader.leave();
  return true;
}

/** The read functions that have shown that they need no attribute beside `xsi:nil`. */
const readersOfNull = /* @__PURE__ */ new WeakSet<Read<object>>();

export function readNillable<T extends object>(reader: Reader, read: Read<T>): T | Nil<T> | null {
  const index = indexOfNil(reader);
  if (index < 0) return read(reader);
  if (boolean.parse(reader.attributes[index]!.value, reader) !== true) {
    takeNil(reader);
    return read(reader);
  }
  const hasAttributes = reader.attributeCount > 1;
  // A validator has a use for the attributes' defaults.
  const isBare = !hasAttributes && reader.isEmpty && reader.noteNil === undefined;
  if (isBare && readersOfNull.has(read)) {
    takeNil(reader);
    reader.leave();
    return null;
  }
  // The attribute is left to `closeNil`, so that a type which cannot be nil refuses it.
  reader.isNil = true;
  const value = read(reader);
  if (!reader.wasNil) return value;
  reader.wasNil = false;
  if (isBare && !reader.isLenient) readersOfNull.add(read);
  return (hasAttributes && Object.keys(value).length > 1) || '$unknown' in value ? value : null;
}

/** Reads an element of a complex type whose declaration is not at hand. It may be nil where any of that type may. */
export function readOrNil<T>(reader: Reader, read: Read<T>): T {
  return readNillable(reader, read as Read<object>) as T;
}

export function readNillableAnyType(reader: Reader): XmlElement | null {
  if (reader.assessAnyType) return reader.assessAnyType(true);
  if (reader.attributeCount === 1) return readNil(reader) ? null : readAnyType(reader);
  const { start } = reader;
  const index = indexOfNil(reader);
  const isNil = takeNil(reader);
  // The tree keeps xsi:nil among its other attributes.
  if (index >= 0) reader.attributes[index]!.tag = XSI_NIL;
  const element = readAnyType(reader);
  if (isNil && element.children.length > 0) reader.report('invalid-nil', CONTENT_IN_NIL, start);
  return element;
}

/** Ends a nil element, whose attributes are in `value`. Of its arrays, only `listAttributes` may be empty. */
export function closeNil<T extends object>(reader: Reader, type: TypeInfo, value: T, ...listAttributes: string[]): T {
  reader.isNil = false;
  reader.wasNil = true;
  takeNil(reader);
  reader.enter(type);
  expectNoContent(reader);
  reader.tag = END;
  // With no other attribute, and nothing set aside, it will be read as null.
  if (reader.attributeCount === 1 && reader.notedDepth < reader.depth) return reader.close(value);
  const nil: Record<string, unknown> = { $nil: true };
  for (const key in value) {
    const field = value[key];
    if (field === undefined || (Array.isArray(field) && field.length === 0 && !listAttributes.includes(key))) continue;
    nil[key] = field;
  }
  return reader.close(nil as T);
}

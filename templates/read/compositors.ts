/** What compiled code needs within choices, all groups and nested sequences. */
import type { Slot } from '../content/complex-type.js';
import type { SimpleType } from '../values/simple-type.js';
import { END, type Tag } from '../xml/tag.js';
import type { Read, Reader } from './reader.js';

export function readOptionalElement<T>(reader: Reader, tag: Tag, read: Read<T>): T | undefined {
  return reader.at(tag) ? reader.child(read) : undefined;
}

export function readOptionalText<T>(reader: Reader, tag: Tag, type: SimpleType<T>): T | undefined {
  return reader.at(tag) ? reader.textChild(type) : undefined;
}

export function hasChild(reader: Reader): boolean {
  return reader.tag !== END;
}

/** Checks how often a part came that compiled code loops over. */
export function checkCount(
  reader: Reader,
  values: readonly unknown[],
  min: number,
  max: number,
  ...starts: Slot[]
): void {
  if (values.length < min) reader.missing(...starts);
  if (values.length > max) reader.tooMany(max, ...starts);
}

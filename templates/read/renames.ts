/** Looks at attributes before they are read, and takes names that a schema once had for the ones that it has now. */
import type { Tag } from '../xml/tag.js';
import type { Reader } from './reader.js';

/** An attribute's text, which stays to be read. */
export function peek(reader: Reader, tag: Tag): string | undefined {
  const index = reader.indexOf(tag);
  return index < 0 ? undefined : reader.attributes[index]!.value;
}

export function renameAttribute(reader: Reader, former: Tag, current: Tag): void {
  const index = reader.indexOf(former);
  if (index < 0 || reader.indexOf(current) >= 0) return;
  reader.attributes[index]!.tag = current;
  reader.attributeBits |= current.bit;
}

/** Tells that children may have names that they once had, which a plan takes care of. */
export function allowFormerNames(reader: Reader): void {
  reader.plansUntil = Math.max(reader.plansUntil, reader.start);
}

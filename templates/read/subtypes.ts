/** Reads an element as the derived type that its `xsi:type` names. */
import { infoOf, type ComplexType, type TypeInfo } from '../content/complex-type.js';
import { concreteSubtypes, findSubtype } from '../content/hierarchy.js';
import { alternatives } from '../errors.js';
import { END, XSI_TYPE, type Tag } from '../xml/tag.js';
import type { Reader } from './reader.js';

/** Where namespaces are ignored, `base` tells which name is meant. */
function subtypeNameAt(reader: Reader, index: number, base: ComplexType): Tag | undefined {
  const name = reader.typeNameAt(index);
  if (!reader.ignoresNamespaces || name === undefined) return name;
  const names = [base, ...concreteSubtypes(base)].map((type) => type.name);
  return names.includes(name) ? name : (names.find((other) => other?.local === name.local) ?? name);
}

/** Whether an `xsi:type` picks a type derived from `type`; `readSubtype` then reads it. */
export function hasSubtype(reader: Reader, type: TypeInfo): boolean {
  const index = reader.attributeBits & XSI_TYPE.bit ? reader.indexOf(XSI_TYPE) : -1;
  if (index < 0) return false;
  const base = infoOf(type);
  const name = subtypeNameAt(reader, index, base);
  reader.subtypeFound =
    name === undefined || name === base.name ? undefined : findSubtype(base, name, reader.declaration?.blocks);
  if (typeof reader.subtypeFound !== 'object') return false;
  reader.attributes[index]!.tag = END;
  return true;
}

export function readSubtype<T>(reader: Reader): T {
  return (reader.subtypeFound as ComplexType).read!(reader as never) as T;
}

/** Reports that the open element is of an abstract type, unless its `xsi:type` is an issue of its own. */
export function rejectAbstract(reader: Reader, info: TypeInfo): void {
  const type = infoOf(info);
  const index = reader.indexOf(XSI_TYPE);
  if (index >= 0 && subtypeNameAt(reader, index, type) !== type.name) return;
  const names = concreteSubtypes(type).flatMap(({ name }) => name?.local ?? []);
  reader.report(
    'invalid-type',
    `Found <${reader.tag.local}> of an abstract type, expected an xsi:type of ${alternatives(names)}`,
    reader.start,
  );
}

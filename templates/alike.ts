/** For a type that adds nothing to its base. It has a class and a name of its own, and the base's compiled bodies. */
import { infoOf, type ComplexType, type TypeInfo } from './content/complex-type.js';
import { blankOf } from './content/values.js';
import type { Unknown } from './data.js';
import { force, type Lazy } from './lazy.js';
import type { Read, Reader } from './read/reader.js';
import { hasSubtype, readSubtype } from './read/subtypes.js';
import { writeSubtype } from './write/subtypes.js';
import type { Write, Writer } from './write/writer.js';
import type { Tag } from './xml/tag.js';

interface Value {
  $type?: string | undefined;
  $unknown?: Unknown | undefined;
}

type AnyClass = NonNullable<ComplexType['class']>;

function rootClassOf(Class: AnyClass): AnyClass {
  const Base = Object.getPrototypeOf(Class) as AnyClass;
  return Base === Function.prototype ? Class : rootClassOf(Base);
}

function readAlike(reader: Reader, type: ComplexType): unknown {
  if (reader.unread && hasSubtype(reader, type)) return readSubtype(reader);
  const value: Value = type.class === undefined ? {} : blankOf(type.class, type.rootClass!);
  value.$type = type.$type;
  return type.readFields!(reader as never, value as never, type);
}

function writeAlike(writer: Writer, value: Value, type: ComplexType, info: TypeInfo = type): void {
  if (value?.$type !== type.$type && writeSubtype(writer, value, type)) return;
  if (writer.begin(value, info, value?.$unknown)) type.writeFields!(writer as never, value as never);
}

/** Unless `own` says otherwise, the type extends `base`, and its `$type` is its local name. */
export function alike(
  base: TypeInfo,
  name: Tag | undefined,
  Class?: ComplexType['class'],
  own: ComplexType = {},
): ComplexType {
  const { children, optional, formerNames, shape, readFields, writeFields } = infoOf(base);
  const { $type = name?.local, derivation = 'extension', blocks, subtypes } = own;
  const type: ComplexType = {
    name,
    $type,
    class: Class,
    rootClass: Class && rootClassOf(Class),
    shape: own.shape ?? shape,
    children,
    optional,
    formerNames,
    derivation,
    blocks,
    subtypes,
    readFields,
    writeFields,
    read: (reader) => readAlike(reader, type),
    write: (writer, value) => writeAlike(writer, value, type),
  };
  return type;
}

export function readerOf<T>(info: Lazy<ComplexType>): Read<T> {
  return (reader) => readAlike(reader, force(info)) as T;
}

export function writerOf<T>(info: Lazy<ComplexType>): Write<T> {
  return (writer, value) => writeAlike(writer, value as Value, force(info), info);
}

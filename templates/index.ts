/// <reference lib="es2022" preserve="true" />
/** All that generated code imports. Of this, only what a generated index.ts exports is meant for users. */
export { all, choice, repeat, sequence } from './automaton.js';
export { alike, readerOf, writerOf } from './alike.js';
export type { DocumentInput, Fields, Input } from './content/input.js';
export { subtypes } from './content/hierarchy.js';
export { array, checkInit, complete, optional, OPTIONAL, preset, REQUIRED, type ShapeTable } from './content/shape.js';
export { declareRules, type ComplexType, type TypeInfo } from './content/complex-type.js';
export { anyElement, element, model, text, type ContentModel } from './content/content-model.js';
export type { DocumentInfo, Instruction, Namespaces } from './xml/document.js';
export { BLANK, blankOf, draft, has, type Init } from './content/values.js';
export type { Wildcard } from './content/wildcard.js';
export type { AnyItem, Choice, Nil, Unknown, XmlAttribute, XmlElement } from './data.js';
export { XmlError, type Issue, type IssueCode } from './errors.js';
export * from './first-release/index.js';
export type { Limits } from './limits.js';
export * from './read/compositors.js';
export { atItem, readItem, readItems, readMixed, readOptionalItem, readOrderedItems } from './read/items.js';
export { looseChildren } from './read/loose.js';
export { closeNil, readNil, readNillable, readNillableAnyType } from './read/nil.js';
export { parse, parseAs, parseContent, parseDocument, parseListAs, parseMarkup, rootOf } from './read/parse.js';
export type { ReadOptions, Source } from './read/read-options.js';
export type { Read, Reader } from './read/reader.js';
export { allowFormerNames, renameAttribute } from './read/renames.js';
export * from './read/subtypes.js';
export { atAny, readAny, readAnyAttributes, readAnys, readAnyType, readOptionalAny } from './read/trees.js';
export type { StreamSource } from './stream/feed.js';
export { streamElements } from './stream/read.js';
export { streamDocument } from './stream/write.js';
export { updateDocument, type Updated } from './update/update.js';
export type { NamedConstraint } from './validate/constraints.js';
export * from './validate/declarations.js';
export { validate, type ValidateOptions } from './validate/validator.js';
export { asserted } from './values/asserted.js';
export { base64Binary, hexBinary } from './values/binary.js';
export * from './values/composite.js';
export * from './values/conversions.js';
export * from './values/dates.js';
export { compareDecimals, hasMoreDigits, hasMoreFractionDigits } from './values/decimals.js';
export { enumeration } from './values/enumeration.js';
export { oneOf, sameValue, spelledAs } from './values/equality.js';
export { anyLength, LinearPattern } from './values/linear-pattern.js';
export * from './values/numbers.js';
export { patterned } from './values/patterned.js';
export { defaultValue, fixedValue } from './values/presets.js';
export { define, matching, restrict, type SimpleType } from './values/simple-type.js';
export * from './values/strings.js';
export { swaRef } from './values/swa-ref.js';
export { compareDates, compareDurations } from './values/timeline.js';
export * from './write/compositors.js';
export * from './write/exact.js';
export * from './write/items.js';
export { keepOrder } from './write/loose.js';
export * from './write/nil.js';
export {
  serialize,
  serializeAs,
  serializeDocument,
  serializeListAs,
  type ListOptions,
  type RootOptions,
} from './write/serialize.js';
export * from './write/subtypes.js';
export { writeAny, writeAnyAttributes, writeAnys, writeAnyType, writeOptionalAny } from './write/trees.js';
export type { ElementName, Serialized, WriteOptions } from './write/write-options.js';
export type { Write, Writer } from './write/writer.js';
export { declareTag, type QName, type Tag } from './xml/tag.js';

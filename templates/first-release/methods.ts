/** What are functions now were methods of the reader and the writer in release 0.1. */
import { declareRules, type Derivation } from '../content/complex-type.js';
import { checkCount, hasChild, readOptionalElement, readOptionalText } from '../read/compositors.js';
import { atItem, readItem, readItems, readMixed, readOptionalItem, readOrderedItems } from '../read/items.js';
import { closeNil, readNil, readNillable, readNillableAnyType } from '../read/nil.js';
import { Reader, type Read } from '../read/reader.js';
import { allowFormerNames, peek, renameAttribute } from '../read/renames.js';
import { hasSubtype, readSubtype, rejectAbstract } from '../read/subtypes.js';
import { atAny, readAny, readAnyAttributes, readAnys, readAnyType, readOptionalAny } from '../read/trees.js';
import { defaultValue, fixedValue } from '../values/presets.js';
import {
  checkChoice,
  checkOptionalChoice,
  reportConflict,
  writeGroups,
  writeOptionalElement,
  writeOptionalText,
} from '../write/compositors.js';
import { writeItem, writeItems, writeMixed, writeOptionalItem, writeOrderedItems } from '../write/items.js';
import { writeNil, writeNillable } from '../write/nil.js';
import { checkExcluded, writeSubtype } from '../write/subtypes.js';
import { writeAny, writeAnyAttributes, writeAnys, writeAnyType, writeOptionalAny } from '../write/trees.js';
import { Writer } from '../write/writer.js';

/** Unlike a mapped type, inference from a call keeps a function's type parameters. */
/* @__NO_SIDE_EFFECTS__ */
function methodOf<S, A extends unknown[], R>(run: (subject: S, ...values: A) => R): (...values: A) => R {
  return function (this: S, ...values) {
    return run(this, ...values);
  };
}

function defaultTo(subject: Reader | Writer, value: unknown): void {
  declareRules(subject, { preset: defaultValue(value) });
}

function fixTo(subject: Reader | Writer, value: unknown, _same: unknown): void {
  declareRules(subject, { preset: fixedValue(value) });
}

function block(subject: Reader | Writer, ...blocks: Derivation[]): void {
  declareRules(subject, { blocks });
}

const READER_METHODS = {
  optionalElement: methodOf(readOptionalElement),
  optionalText: methodOf(readOptionalText),
  atItem: methodOf(atItem),
  item: methodOf(readItem),
  optionalItem: methodOf(readOptionalItem),
  items: methodOf(readItems),
  orderedItems: methodOf(readOrderedItems),
  mixed: methodOf(readMixed),
  atAny: methodOf(atAny),
  any: methodOf(readAny),
  optionalAny: methodOf(readOptionalAny),
  anys: methodOf(readAnys),
  anyAttributes: methodOf(readAnyAttributes),
  anyType: methodOf(readAnyType),
  nil: methodOf(readNil),
  nillable: methodOf(readNillable),
  nillableAnyType: methodOf(readNillableAnyType),
  closeNil: methodOf(closeNil),
  hasSubtype: methodOf(hasSubtype),
  subtype: methodOf(readSubtype),
  rejectAbstract: methodOf(rejectAbstract),
  count: methodOf(checkCount),
  hasChild: methodOf(hasChild),
  peek: methodOf(peek),
  renameAttribute: methodOf(renameAttribute),
  allowFormerNames: methodOf(allowFormerNames),
  defaultTo: methodOf(defaultTo),
  fixTo: methodOf(fixTo),
  block: methodOf(block),
};

const WRITER_METHODS = {
  optionalElement: methodOf(writeOptionalElement),
  optionalText: methodOf(writeOptionalText),
  item: methodOf(writeItem),
  optionalItem: methodOf(writeOptionalItem),
  items: methodOf(writeItems),
  orderedItems: methodOf(writeOrderedItems),
  mixed: methodOf(writeMixed),
  any: methodOf(writeAny),
  optionalAny: methodOf(writeOptionalAny),
  anys: methodOf(writeAnys),
  anyAttributes: methodOf(writeAnyAttributes),
  anyType: methodOf(writeAnyType),
  nil: methodOf(writeNil),
  nillable: methodOf(writeNillable),
  groups: methodOf(writeGroups),
  choice: methodOf(checkChoice),
  optionalChoice: methodOf(checkOptionalChoice),
  conflict: methodOf(reportConflict),
  subtype: methodOf(writeSubtype),
  excluded: methodOf(checkExcluded),
  defaultTo: methodOf(defaultTo),
  fixTo: methodOf(fixTo),
  block: methodOf(block),
};

// tsc names `Read` in the declaration file of this module, and would leave out its import.
export type { Read };
export type ReaderMethods = typeof READER_METHODS;
export type WriterMethods = typeof WRITER_METHODS;

/* eslint-disable @typescript-eslint/no-empty-object-type -- only an interface merges with a class */
declare module '../read/reader.js' {
  interface Reader extends ReaderMethods {}
}
declare module '../write/writer.js' {
  interface Writer extends WriterMethods {}
}

export function addMethods(): void {
  if (Object.hasOwn(Reader.prototype, 'mixed')) return;
  Object.assign(Reader.prototype, READER_METHODS);
  Object.assign(Writer.prototype, WRITER_METHODS);
}

/** What compiled code needs for choices and nested sequences. */
import type { Slot } from '../content/complex-type.js';
import { describeValue } from '../errors.js';
import type { NoInfer, SimpleType } from '../values/simple-type.js';
import type { Tag } from '../xml/tag.js';
import { holdsOnlyEmptyLists } from './tailored-writer.js';
import type { Write, Writer } from './writer.js';

function writeAbsent(writer: Writer, tag: Tag): void {
  if (writer.options.absent === 'empty') writer.putElement(tag, undefined, () => undefined);
}

export function writeOptionalElement<T>(
  writer: Writer,
  tag: Tag,
  value: NoInfer<T> | undefined,
  write: Write<T>,
): void {
  if (value === undefined) writeAbsent(writer, tag);
  else if (!writer.options.omitEmptyWrappers || !holdsOnlyEmptyLists(value)) writer.putElement<T>(tag, value, write);
}

export function writeOptionalText<T>(
  writer: Writer,
  tag: Tag,
  value: NoInfer<T> | undefined,
  type: SimpleType<T>,
): void {
  if (value === undefined) writeAbsent(writer, tag);
  else writer.text<T>(tag, value, type);
}

/** Writes each repetition of a repeated sequence. */
export function writeGroups<T>(
  writer: Writer,
  groups: readonly NoInfer<T>[],
  write: Write<T>,
  first: Slot,
  min = 0,
  max = Infinity,
): void {
  if (!writer.count(groups, min, max, first)) return;
  for (let i = 0; i < groups.length; i++) {
    const group = groups[i];
    if (typeof group === 'object' && group !== null) write(writer, group);
    else writer.report('invalid-value', `Found ${describeValue(group)}, expected an object`);
    writer.joinPieces();
  }
}

function countTrue(flags: boolean[]): number {
  let count = 0;
  for (let i = 0; i < flags.length; i++) if (flags[i]) count++;
  return count;
}

/** Checks that just one branch of a choice is set. `fields` names them for the message. */
export function checkChoice(writer: Writer, fields: string, ...isSet: boolean[]): void {
  const count = countTrue(isSet);
  if (count === 0) writer.report('missing-element', `Found none of ${fields} set, expected one`);
  else if (count > 1) reportConflict(writer, fields);
}

export function checkOptionalChoice(writer: Writer, fields: string, ...isSet: boolean[]): void {
  if (countTrue(isSet) > 1) reportConflict(writer, fields);
}

export function reportConflict(writer: Writer, fields: string): void {
  writer.report('choice-conflict', `The fields that are set fit no single branch of the choice ${fields}`);
}

/** What the read and the write function of a type print alike. */
import type { ElementContent, Field, Slot } from '../bind/model.js';
import type { ElementSlot } from '../bind/parts.js';
import { unique } from '../common/collections.js';
import { block, code, Code, id, join, type Value } from './code.js';
import type { GeneratedFile } from './generated-file.js';
import { printCodec } from './values.js';

export type Direction = 'read' | 'write';

const SUBJECTS = { read: code`reader`, write: code`writer` };

export function access({ name }: Field): Code {
  return code`value.${id(name)}`;
}

/** The tag, model or wildcard that stands for a slot at run time. */
export function printSlot(file: GeneratedFile, slot: ElementSlot): Code {
  return slot.kind === 'element'
    ? file.tag(slot.element.tag)
    : file.value(slot.kind === 'items' ? slot.set.model : slot.wildcard.id);
}

export function distinct(parts: Code[]): Code[] {
  return unique(parts.map(({ text }) => text)).map((text) => new Code(text));
}

/** The function that reads or writes an element's content. */
export function printFunction(file: GeneratedFile, content: ElementContent, direction: Direction): Code {
  switch (content.kind) {
    case 'anyType':
      return file.runtime(`${direction}AnyType`);
    case 'simple':
      return direction === 'read'
        ? code`(reader) => reader.simple(${printCodec(file, content.codec)})`
        : code`(writer, value) => writer.simple(value, ${printCodec(file, content.codec)})`;
    default:
      return file.value((content.kind === 'struct' ? content.struct : content.wrapper)[direction]);
  }
}

/** The trailing arguments `min` and `max`, where they are not the usual 0 and Infinity. */
export function boundsOf({ min, max }: Pick<Slot, 'min' | 'max'>): Value[] {
  return max < Infinity ? [min, max] : min > 0 ? [min] : [];
}

/** A call of a function of the runtime, on the reader or the writer. */
export function runtimeCall(file: GeneratedFile, name: string, direction: Direction, ...values: Value[]): Code {
  return code`${file.runtime(name)}(${join([SUBJECTS[direction], ...values])})`;
}

/** The function or the simple type that converts an element's content. */
export function printConverter(file: GeneratedFile, content: ElementContent, direction: Direction): Code {
  return content.kind === 'simple' ? printCodec(file, content.codec) : printFunction(file, content, direction);
}

/**
 * The call for a slot. Reading and writing name theirs alike: `readItem`, `readOptionalItem` and `readItems`, and the same
 * for `Any`, `Text` and `Element`. What every schema needs is a method, such as `text` and `texts`.
 */
export function callFor(file: GeneratedFile, slot: ElementSlot, direction: Direction, ...value: Code[]): Code {
  const values = [printSlot(file, slot), ...value];
  if (slot.kind === 'items' && slot.isOrdered)
    return runtimeCall(file, `${direction}OrderedItems`, direction, ...values);
  const content = slot.kind === 'element' ? slot.element.content : undefined;
  const noun = content ? (content.kind === 'simple' ? 'Text' : 'Element') : slot.kind === 'items' ? 'Item' : 'Any';
  const name = slot.field.isArray ? `${noun}s` : slot.min === 0 ? `Optional${noun}` : noun;
  if (content) values.push(printConverter(file, content, direction));
  const all = [...values, ...(slot.field.isArray ? boundsOf(slot) : [])];
  if (content === undefined || name.startsWith('Optional'))
    return runtimeCall(file, direction + name, direction, ...all);
  return code`${SUBJECTS[direction]}.${id(name.toLowerCase())}(${join(all)})`;
}

/** `if`, with braces only where the body needs them. */
export function conditional(test: Code, body: Code[]): Code {
  return code`if (${test}) ${statementOf(body)}`;
}

export function statementOf(body: Code[]): Code {
  const [only] = body;
  return body.length === 1 && !/\n|^if\b/.test(only!.text) ? only! : block(body);
}

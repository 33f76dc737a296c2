/** What the read and the write function of a type print alike. */
import type { ElementContent, Field, Slot } from '../bind/model.js';
import type { ElementSlot } from '../bind/parts.js';
import { unique } from '../common/collections.js';
import { block, code, Code, id, type Value } from './code.js';
import type { GeneratedFile } from './generated-file.js';
import { printCodec } from './values.js';

export type Direction = 'read' | 'write';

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

/**
 * The call for a slot, in parts. Reader and Writer name their methods alike: `text`, `optionalText`
 * and `texts`, and the same for `element`, `item` and `any`.
 */
export function callFor(
  file: GeneratedFile,
  slot: ElementSlot,
  direction: Direction,
): { method: Code; target: Code; rest: Value[] } {
  const target = printSlot(file, slot);
  if (slot.kind === 'items' && slot.isOrdered) return { method: code`orderedItems`, target, rest: [] };
  const content = slot.kind === 'element' ? slot.element.content : undefined;
  const noun = content ? (content.kind === 'simple' ? 'Text' : 'Element') : slot.kind === 'items' ? 'Item' : 'Any';
  const method = slot.field.isArray
    ? `${noun.toLowerCase()}s`
    : slot.min === 0
      ? `optional${noun}`
      : noun.toLowerCase();
  const converter = content
    ? [content.kind === 'simple' ? printCodec(file, content.codec) : printFunction(file, content, direction)]
    : [];
  return { method: id(method), target, rest: [...converter, ...(slot.field.isArray ? boundsOf(slot) : [])] };
}

/** `if`, with braces only where the body needs them. */
export function conditional(test: Code, body: Code[]): Code {
  return code`if (${test}) ${statementOf(body)}`;
}

export function statementOf(body: Code[]): Code {
  const [only] = body;
  return body.length === 1 && !/\n|^if\b/.test(only!.text) ? only! : block(body);
}

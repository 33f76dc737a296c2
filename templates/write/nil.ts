/** Writes elements that may have `xsi:nil`. */
import { fieldsOf, holdsData, type Shape } from '../content/shape.js';
import type { Nil } from '../data.js';
import type { NoInfer } from '../values/simple-type.js';
import { XSI_NIL } from '../xml/tag.js';
import type { Write, Writer } from './writer.js';

/** Makes the open element nil, unless the option `nil` asks for another spelling. */
export function writeNil(writer: Writer): void {
  if (writer.options.nil !== undefined) return;
  if (writer.declaration?.preset?.same !== undefined)
    writer.report('invalid-nil', 'Found null for an element with a fixed value');
  writer.rawAttribute(XSI_NIL, 'true');
}

export function writeNillable<T extends object>(
  writer: Writer,
  value: NoInfer<T | Nil<T>> | null | undefined,
  write: Write<T>,
): void {
  if (value !== null && (value as Partial<Nil<T>> | undefined)?.$nil !== true) return write(writer, value as T);
  writeNil(writer);
  writer.isNil = true;
  write(writer, (value ?? {}) as T);
  writer.isNil = false;
}

/** Ends a nil element, which can hold nothing but its `attributes`. */
export function endNil(writer: Writer, value: object, shape: Shape, ...attributes: string[]): void {
  const fields = value as Record<string, unknown>;
  for (const name in fields) {
    if (name === '$nil' || name === '$type' || attributes.includes(name)) continue;
    if (holdsData(fields[name]) && fields[name] !== '' && fieldsOf(shape).rules.has(name))
      return writer.report(
        'invalid-nil',
        `Found a value in ${name}, but $nil is true; leave $nil out to have it written`,
      );
  }
}

/** Writes a value as the derived type that it is, and checks what a restriction takes away. */
import { infoOf, type TypeInfo } from '../content/complex-type.js';
import { concreteSubtypes, findSubtype, inferSubtype } from '../content/hierarchy.js';
import { holdsData } from '../content/shape.js';
import { alternatives, describeValue } from '../errors.js';
import { force } from '../lazy.js';
import { spellingOf } from '../xml/spelling.js';
import { XSI_TYPE } from '../xml/tag.js';
import { isObject } from './object-writer.js';
import type { Writer } from './writer.js';

/** Writes a value that does not say it is just a `base` as its subtype. False leaves it to be written as a `base`. */
export function writeSubtype(writer: Writer, value: object, info: TypeInfo): boolean {
  if (!isObject(value)) return false;
  const base = infoOf(info);
  let name = (value as { $type?: unknown }).$type;
  const inference = name === undefined && base.shape !== undefined ? inferSubtype(value, base.shape) : undefined;
  if (inference !== undefined) {
    const names = inference.candidates.map((shape) => force(shape).$type!);
    if (names.length !== 1) {
      const types = names.length === 0 ? `no one type derived from ${base.$type} has` : `${alternatives(names)} has`;
      writer.report(
        'invalid-type',
        `Found a value that sets ${inference.keys.join(', ')}, which ${types}; give it a $type`,
      );
      return false;
    }
    name = names[0];
  }
  if (name === base.$type || name === undefined) {
    if (!base.isAbstract) return false;
    const names = concreteSubtypes(base).map((type) => type.$type!);
    writer.report('invalid-type', `Found the abstract type ${base.$type}, expected a $type of ${alternatives(names)}`);
    return false;
  }
  const found = findSubtype(base, typeof name === 'string' ? name : '', writer.declaration?.blocks);
  if (typeof found === 'string' || found.name === undefined) {
    const expected = typeof found === 'string' ? found : 'a type that has a name in the schema';
    writer.report('invalid-type', `Found the $type ${describeValue(name)}, expected ${expected}`);
    return false;
  }
  writer.rawAttribute(XSI_TYPE, writer.qualify(found.name.namespace, spellingOf('', found.name.local).name));
  found.write!(writer as never, value as never);
  return true;
}

/** Checks that a field which a restriction removes holds nothing, since it would be lost. */
export function checkExcluded(writer: Writer, property: string, value: unknown): void {
  if (holdsData(value))
    writer.report('unexpected-element', `Found a value in ${property}, which this restricted type does not allow`);
}

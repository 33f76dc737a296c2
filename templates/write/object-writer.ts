import {
  concreteSubtypes,
  findSubtype,
  infoOf,
  type ComplexType,
  type KeyCheck,
  type TypeInfo,
} from '../content/complex-type.js';
import { fieldsOf, holdsData, inferSubtype, isLiteral, strayKeys, type Shape } from '../content/shape.js';
import type { Unknown } from '../data.js';
import { alternatives, describeValue, quote } from '../errors.js';
import { force } from '../lazy.js';
import { nearestWord } from '../nearest-word.js';
import { XSI_TYPE } from '../xml/tag.js';
import { ValueWriter } from './value-writer.js';

function isObject(value: unknown): boolean {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function setsAny(value: object, names: string[]): boolean {
  for (let i = 0; i < names.length; i++) if ((value as Record<string, unknown>)[names[i]!] !== undefined) return true;
  return false;
}

function keyCheckOf(info: TypeInfo): KeyCheck {
  const { class: own, shape } = infoOf(info);
  const mayBeEmpty = shape !== undefined && [...fieldsOf(shape).rules.values()].every(({ isRequired }) => !isRequired);
  return (info.keyCheck = { class: own, shape: mayBeEmpty ? shape : undefined });
}

/** The part of the writer that takes a value of a complex type, and makes sure that none of it would be lost. */
export class ObjectWriter extends ValueWriter {
  /** Writes a value that does not say it is just a `base` as its subtype. False leaves it to be written as a `base`. */
  subtype(value: object, info: TypeInfo): boolean {
    if (!isObject(value)) return false;
    const base = infoOf(info);
    let name = (value as { $type?: unknown }).$type;
    const inference = name === undefined && base.shape !== undefined ? inferSubtype(value, base.shape) : undefined;
    if (inference !== undefined) {
      const names = inference.candidates.map((shape) => force(shape).$type!);
      if (names.length !== 1) {
        const types = names.length === 0 ? `no one type derived from ${base.$type} has` : `${alternatives(names)} has`;
        this.report(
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
      this.report('invalid-type', `Found the abstract type ${base.$type}, expected a $type of ${alternatives(names)}`);
      return false;
    }
    const found = findSubtype(base, typeof name === 'string' ? name : '', this.declaration?.blocks ?? []);
    if (typeof found === 'string' || found.name === undefined) {
      const expected = typeof found === 'string' ? found : 'a type that has a name in the schema';
      this.report('invalid-type', `Found the $type ${describeValue(name)}, expected ${expected}`);
      return false;
    }
    this.rawAttribute(XSI_TYPE, this.qualify(found.name.namespace, found.name.local));
    found.write!(this as never, value as never);
    return true;
  }

  /**
   * Starts a value of a complex type. False means that it is dealt with. The caller looks `$unknown` up, since it
   * sees one class, where this would see them all and be slow to find nothing.
   */
  begin(value: object, info: TypeInfo, unknown: Unknown | undefined): boolean {
    const check = info.keyCheck ?? keyCheckOf(info);
    const Class: unknown = value?.constructor;
    if (Class !== check.class || Class === undefined) {
      if (Class !== Object && !this.checkClass(value, infoOf(info))) return false;
      if (check.shape !== undefined) this.checkKeys(value, check.shape);
    }
    if (unknown !== undefined) this.restore(unknown);
    return true;
  }

  /** Refuses an object that has data, but none of the shape's fields. Other extra keys are ignored. */
  checkKeys(value: object, shape: Shape): void {
    const { names } = fieldsOf(shape);
    if (setsAny(value, names)) return;
    const [key] = names.some((name) => name in value) ? [] : strayKeys(value, shape);
    if (key !== undefined) this.refuseKey(`Found an object with ${quote(key)} and none of the fields here`, key, names);
  }

  /** Refuses any key that is no field. */
  exactKeys(value: object, shape: Shape): void {
    const { names, rules } = fieldsOf(shape);
    if (!isObject(value)) return;
    for (const key in value) {
      if (rules.has(key) || /^\$(?:type|unknown|nil)$/.test(key) || !Object.hasOwn(value, key)) continue;
      this.refuseKey(`Found the key ${quote(key)}, which is no field here`, key, names);
    }
  }

  /** Ends a nil element, which can hold nothing but its `attributes`. */
  endNil(value: object, shape: Shape, ...attributes: string[]): void {
    const fields = value as Record<string, unknown>;
    const content = fieldsOf(shape).names.find(
      (name) => name !== '$type' && !attributes.includes(name) && holdsData(fields[name]) && fields[name] !== '',
    );
    if (content !== undefined)
      this.report('invalid-nil', `Found a value in ${content}, but $nil is true; leave $nil out to have it written`);
  }

  /** Checks that a field which a restriction removes holds nothing, since it would be lost. */
  excluded(property: string, value: unknown): void {
    if (holdsData(value))
      this.report('unexpected-element', `Found a value in ${property}, which this restricted type does not allow`);
  }

  /** Tells whether the value is an object. */
  private checkClass(value: object, { shape, class: own }: ComplexType): boolean {
    if (!isObject(value)) {
      this.report('invalid-value', `Found ${describeValue(value)}, expected an object`);
      return false;
    }
    const [key] = own === undefined || isLiteral(value) || value instanceof own ? [] : strayKeys(value, shape!);
    if (key !== undefined) {
      const found = `Found an instance of ${value.constructor.name}, whose ${key} would be lost`;
      this.report('invalid-value', `${found}; expected ${own!.name} or a plain object`);
    }
    return true;
  }

  private refuseKey(message: string, key: string, names: string[]): void {
    const fields = names.filter((name) => name !== '$type');
    const nearest = nearestWord(key, fields);
    this.report(
      'invalid-value',
      `${message}; ${nearest ? `did you mean ${nearest}?` : `expected ${alternatives(fields)}`}`,
    );
  }
}

import { infoOf, type ComplexType, type KeyCheck, type TypeInfo } from '../content/complex-type.js';
import { describeForeign, fieldsOf, isLiteral, strayKeys, type Shape } from '../content/shape.js';
import type { Unknown } from '../data.js';
import { describeValue } from '../errors.js';
import { ValueWriter } from './value-writer.js';

export function isObject(value: unknown): boolean {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function keyCheckOf(info: TypeInfo): KeyCheck {
  const { class: own, shape } = infoOf(info);
  const mayBeEmpty = shape !== undefined && [...fieldsOf(shape).rules.values()].every(({ isRequired }) => !isRequired);
  return (info.keyCheck = { prototype: (own?.prototype ?? {}) as object, shape: mayBeEmpty ? shape : undefined });
}

/** The part of the writer that takes a value of a complex type, and makes sure that none of it would be lost. */
export class ObjectWriter extends ValueWriter {
  /**
   * Starts a value of a complex type. False means that it is dealt with. The caller looks `$unknown` up, since it
   * sees one class, where this would see them all and be slow to find nothing.
   */
  begin(value: object, info: TypeInfo, unknown: Unknown | undefined): boolean {
    const check = info.keyCheck ?? keyCheckOf(info);
    if (!Object.prototype.isPrototypeOf.call(check.prototype, value)) {
      if (value?.constructor !== Object && !this.checkClass(value, infoOf(info))) return false;
      if (check.shape !== undefined) this.checkKeys(value, check.shape);
    }
    if (unknown !== undefined) this.restore(unknown);
    return true;
  }

  /** Refuses an object that has data, but none of the shape's fields. Other extra keys are ignored. */
  checkKeys(value: object, shape: Shape): void {
    const message = describeForeign(value, shape);
    if (message !== undefined) this.report('invalid-value', message);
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
}

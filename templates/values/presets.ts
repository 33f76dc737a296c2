/** The default and fixed values of elements. */
import { describeValue } from '../errors.js';
import { sameValue } from './equality.js';
import { Fault, NO_SCOPE, type ReadScope, type SimpleType, type WriteScope } from './simple-type.js';

/** What an empty element stands for. A fixed value is also the only one that the element may have. */
export class Preset {
  declare readonly value: unknown;
  /** Passed in, so that a schema with defaults alone needs no code that compares values. */
  declare readonly same: typeof sameValue | undefined;

  constructor(value: unknown, same: typeof sameValue | undefined) {
    this.value = value;
    this.same = same;
  }

  parse<T>(type: SimpleType<T>, text: string, scope: ReadScope): T | Fault {
    if (text === '') return this.value as T;
    const value = type.parse(text, scope);
    return value instanceof Fault || this.same?.(type, value, this.value as T) !== false ? value : this.unfixed(value);
  }

  /** An empty element is read as its default. A blank is not, and most types read that as empty. */
  format<T>(type: SimpleType<T>, value: T, scope: WriteScope): string | Fault {
    const text = type.format(value, scope);
    if (typeof text !== 'string') return text;
    if (this.same?.(type, value, this.value as T) === false) return this.unfixed(text);
    if (text !== '' || type.format(this.value as T, NO_SCOPE) === '') return text;
    const blank = type.parse(' ', NO_SCOPE);
    if (!(blank instanceof Fault) && type.format(blank, NO_SCOPE) === '') return ' ';
    return new Fault(
      'invalid-value',
      `some text, since none would be read as the default ${describeValue(this.value)}`,
      text,
    );
  }

  /** Checks mixed content, or the children of a tree. */
  checkContent(content: readonly unknown[]): Fault | undefined {
    const isOther = content.length > 1 || (content.length === 1 && content[0] !== this.value);
    return isOther && this.same !== undefined ? this.unfixed(undefined) : undefined;
  }

  private unfixed(result: unknown): Fault {
    return new Fault('not-in-enumeration', `the fixed value ${describeValue(this.value)}`, result);
  }
}

export function defaultValue(value: unknown): Preset {
  return new Preset(value, undefined);
}

export function fixedValue(value: unknown): Preset {
  return new Preset(value, sameValue);
}

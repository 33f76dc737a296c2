import { describeValue } from '../errors.js';
import { NO_SCOPE, type Fault, type SimpleType, type NoInfer } from '../values/simple-type.js';
import { unitsOf } from '../xml/characters.js';
import type { Spelling } from '../xml/spelling.js';
import type { Tag } from '../xml/tag.js';
import { ElementWriter } from './element-writer.js';

/** The part of the writer that fills the open element with values: its attributes and its text. */
export class ValueWriter extends ElementWriter {
  /** Whether the open element is nil, and so takes attributes alone. */
  isNil = false;

  attribute<T>(tag: Tag, value: NoInfer<T> | undefined, type: SimpleType<T>): void {
    if (value !== undefined) this.putAttribute(tag, value, type);
    else this.report('missing-attribute', `The required attribute ${tag.local} has no value`, `/@${tag.local}`);
  }

  /** An attribute that has a default. */
  attributeOr<T>(tag: Tag, value: NoInfer<T> | undefined, type: SimpleType<T>, _fallback: NoInfer<T>): void {
    if (value !== undefined) this.putAttribute(tag, value, type);
  }

  /** Writes an attribute whose text needs no check. */
  rawAttribute(tag: Tag, text: string): void {
    this.putNamed(this.useAttribute(tag), this.escapeAttribute(text));
  }

  /** Writes the open element's text. */
  simple<T>(value: NoInfer<T> | undefined, type: SimpleType<T>): void {
    const isBare = this.trustsPlain === true && this.notedDepth !== this.depth;
    if (isBare && this.declaration === undefined) {
      const constant = type.constants?.get(value);
      if (constant !== undefined) {
        this.closeStartTag();
        return this.put(constant);
      }
      if (this.isVerbatim(value, type)) return this.markup(value, this.opened);
    }
    const spelling = isBare ? undefined : this.restorer?.spelling;
    const text = this.declaration?.preset?.format(type, value as T, this) ?? type.format(value as T, this);
    if (typeof text !== 'string') this.ownText(this.reject(text, value, ''));
    else if (spelling !== undefined && type.parse(spelling, NO_SCOPE) === value) this.ownText(spelling);
    else if (isBare && type.isPlain === true) this.markup(text, this.opened);
    else this.ownText(text);
  }

  /** Whether the value can go out as it is. */
  protected isVerbatim(value: unknown, { verbatim }: SimpleType<unknown>): value is string {
    if (typeof value !== 'string') return false;
    const length = unitsOf(value);
    if (length > verbatim.longest || length < verbatim.shortest) return false;
    return this.trustsPlain === true && verbatim.exception.test(value) === false;
  }

  protected putAttribute<T>(tag: Tag, value: T, type: SimpleType<T>): void {
    const constant = type.constants?.get(value);
    if (constant !== undefined) {
      this.put(this.useAttribute(tag));
      this.put(constant);
    } else if (this.isVerbatim(value, type)) this.putNamed(this.useAttribute(tag), value);
    else {
      const text = type.format(value, this);
      if (typeof text !== 'string') this.rawAttribute(tag, this.reject(text, value, `/@${tag.local}`));
      else if (type.isPlain === true) this.putNamed(this.useAttribute(tag), text);
      else this.rawAttribute(tag, text);
    }
  }

  /** An array that was left out counts as empty. */
  isList<T>(values: readonly T[] | undefined, name: string): values is readonly T[] {
    if (Array.isArray(values)) return true;
    if (values !== undefined)
      this.report('invalid-value', `Found ${describeValue(values)} for ${name}, expected an array`);
    return false;
  }

  private useAttribute(tag: Tag): Spelling {
    this.written[this.writtenCount++] = tag;
    return this.spellAttribute(tag);
  }

  /** Reports a bad value, and returns the text that a draft gets for it. */
  private reject(fault: Fault, value: unknown, step: string): string {
    this.report(fault.code, `Found ${describeValue(value)}, expected ${fault.expected}`, step);
    if (typeof fault.result === 'string') return fault.result;
    if (Array.isArray(value)) return value.join(' ');
    return ['string', 'number', 'bigint', 'boolean'].includes(typeof value) ? String(value) : '';
  }
}

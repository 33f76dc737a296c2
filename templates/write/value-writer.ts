import type { Derivation } from '../content/complex-type.js';
import { admits, describeWildcard, type Wildcard } from '../content/wildcard.js';
import type { XmlAttribute } from '../data.js';
import { describeValue, quote } from '../errors.js';
import type { Preset, SameValue } from '../values/equality.js';
import { Fault, NO_SCOPE, type SimpleType, type NoInfer } from '../values/simple-type.js';
import type { Spelling } from '../xml/spelling.js';
import { findTag, isInstanceAttribute, XSI_NAMESPACE, XSI_NIL, type Tag } from '../xml/tag.js';
import { isXmlName } from '../xml/tree-writer.js';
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

  anyAttributes(attributes: readonly XmlAttribute[] | undefined, wildcard: Wildcard): void {
    if (!this.isList(attributes, 'anyAttributes') || attributes.length === 0) return;
    for (const attribute of attributes) {
      if (!isXmlName(attribute)) continue;
      const { namespace, local } = attribute;
      if (
        admits(wildcard, attribute) &&
        !(namespace === XSI_NAMESPACE && isInstanceAttribute(findTag(namespace, local)))
      )
        continue;
      this.report(
        'unknown-attribute',
        `Found the attribute ${local}, expected ${describeWildcard(wildcard, 'attribute')}`,
        `/@${local}`,
      );
    }
    this.untypedAttributes(attributes);
  }

  /** Writes an attribute whose text needs no check. */
  rawAttribute(tag: Tag, text: string): void {
    this.putMarkup(tag, this.escapeAttribute(text));
  }

  /** Writes the open element's text. */
  simple<T>(value: NoInfer<T> | undefined, type: SimpleType<T>): void {
    const isBare = this.trustsPlain === true && this.notedDepth !== this.path.depth;
    if (isBare && this.declaration === undefined) {
      const constant = type.constants?.get(value);
      if (constant !== undefined) {
        this.closeStartTag();
        return this.put(constant);
      }
      if (this.isVerbatim(value, type)) return this.markup(value, this.opened);
    }
    const spelling = isBare ? undefined : this.restorer?.spelling;
    const text =
      spelling !== undefined && type.parse(spelling, NO_SCOPE) === value ? spelling : type.format(value as T, this);
    const preset = this.declaration?.preset;
    if (typeof text !== 'string') this.ownText(this.reject(text, value, ''));
    else if (preset !== undefined) this.ownText(this.againstPreset(preset, text, value as T, type));
    else if (isBare && type.isPlain === true) this.markup(text, this.opened);
    else this.ownText(text);
  }

  nil(): void {
    if (this.declaration?.preset?.same !== undefined)
      this.report('invalid-nil', 'Found null for an element with a fixed value');
    this.putMarkup(XSI_NIL, 'true');
  }

  defaultTo(value: unknown): void {
    this.declaration = { preset: { value, same: undefined }, blocks: this.declaration?.blocks };
  }

  fixTo(value: unknown, same: SameValue): void {
    this.declaration = { preset: { value, same }, blocks: this.declaration?.blocks };
  }

  block(...derivations: Derivation[]): void {
    this.declaration = { preset: this.declaration?.preset, blocks: derivations };
  }

  /** Whether the value can go out as it is. */
  protected isVerbatim(value: unknown, { verbatim }: SimpleType<unknown>): value is string {
    if (typeof value !== 'string' || value.length > verbatim.longest || value.length < verbatim.shortest) return false;
    return this.trustsPlain === true && verbatim.exception.test(value) === false;
  }

  protected putAttribute<T>(tag: Tag, value: T, type: SimpleType<T>): void {
    const constant = type.constants?.get(value);
    if (constant !== undefined) {
      this.put(this.useAttribute(tag).start);
      this.put(constant);
    } else this.putMarkup(tag, this.isVerbatim(value, type) ? value : this.attributeMarkup(tag, value, type));
  }

  /** An array that was left out counts as empty. */
  protected isList<T>(values: readonly T[] | undefined, name: string): values is readonly T[] {
    if (Array.isArray(values)) return true;
    if (values !== undefined)
      this.report('invalid-value', `Found ${describeValue(values)} for ${name}, expected an array`);
    return false;
  }

  private attributeMarkup<T>(tag: Tag, value: T, type: SimpleType<T>): string {
    const text = type.format(value, this);
    if (typeof text !== 'string') return this.escapeAttribute(this.reject(text, value, `/@${tag.local}`));
    return type.isPlain === true && this.trustsPlain === true ? text : this.escapeAttribute(text);
  }

  private putMarkup(tag: Tag, markup: string): void {
    this.addAttribute(this.useAttribute(tag), markup);
  }

  private useAttribute(tag: Tag): Spelling {
    this.written[this.writtenCount++] = tag;
    return this.spellAttribute(tag);
  }

  private againstPreset<T>({ value: preset, same }: Preset, text: string, value: T, type: SimpleType<T>): string {
    if (same?.(type, value, preset as T) === false) {
      this.report(
        'not-in-enumeration',
        `Found ${describeValue(value)}, expected the fixed value ${describeValue(preset)}`,
      );
    } else if (text === '' && type.format(preset as T, NO_SCOPE) !== '') {
      // An empty element is read as its default. A blank is not, and most types read that as empty.
      const blank = type.parse(' ', NO_SCOPE);
      if (!(blank instanceof Fault) && type.format(blank, NO_SCOPE) === '') return ' ';
      this.report('invalid-value', `Found ${quote(text)}, which would be read as the default ${describeValue(preset)}`);
    }
    return text;
  }

  /** Reports a bad value, and returns the text that a draft gets for it. */
  private reject(fault: Fault, value: unknown, step: string): string {
    this.report(fault.code, `Found ${describeValue(value)}, expected ${fault.expected}`, step);
    if (typeof fault.result === 'string') return fault.result;
    if (Array.isArray(value)) return value.join(' ');
    return ['string', 'number', 'bigint', 'boolean'].includes(typeof value) ? String(value) : '';
  }
}

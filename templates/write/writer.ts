import { describeSlots, type Slot } from '../content/complex-type.js';
import type { ContentModel } from '../content/content-model.js';
import { alternatives } from '../errors.js';
import type { SimpleType, NoInfer } from '../values/simple-type.js';
import { unitsOf } from '../xml/characters.js';
import { Tag } from '../xml/tag.js';
import { ObjectWriter } from './object-writer.js';

/** Writes a value into the element whose start tag is open: attributes first, then content. */
export type Write<T> = (writer: Writer, value: T) => void;

/** A field that a restriction may have left unset, whatever its base type says. */
type Maybe<T> = NoInfer<T> | undefined;

/**
 * What compiled write functions call: `begin`, then for each attribute, then for each child in schema order. What only some
 * schemas need is in functions beside this file, which a bundler can leave out.
 */
export class Writer extends ObjectWriter {
  /** What streaming and updating add to those functions. */
  streamsItems?(model: ContentModel, items: readonly unknown[], min: number, max: number): boolean;
  noteMixed?(): void;

  root<T>(tag: Tag, value: T, write: Write<T>): void {
    // A default namespace cannot be declared on a root that is in none.
    if (tag.namespace === '') this.defaultNamespace = '';
    this.putElement(tag, value, write);
  }

  element<T>(tag: Tag, value: Maybe<T>, write: Write<T>): void {
    if (value === undefined) this.missing(tag);
    else this.putElement(tag, value, write);
  }

  elements<T>(tag: Tag, values: readonly NoInfer<T>[], write: Write<T>, min = 0, max = Infinity): void {
    if (!this.count(values, min, max, tag)) return;
    for (let i = 0; i < values.length; i++) {
      this.putElement(tag, values[i] as T, write);
      this.joinPieces();
    }
  }

  text<T>(tag: Tag, value: Maybe<T>, type: SimpleType<T>): void {
    if (value === undefined) this.missing(tag);
    else this.putTextElement(tag, value, type);
  }

  texts<T>(tag: Tag, values: readonly NoInfer<T>[], type: SimpleType<T>, min = 0, max = Infinity): void {
    if (!this.count(values, min, max, tag)) return;
    for (let i = 0; i < values.length; i++) {
      this.putTextElement(tag, values[i] as T, type);
      this.joinPieces();
    }
  }

  putElement<T>(tag: Tag, value: T, write: Write<T>): void {
    const { depth } = this;
    const spelling = depth > 0 && this.notedDepth !== depth ? this.spell(tag) : undefined;
    if (spelling === undefined) return this.putWithNotes(tag, value, write);
    if (this.lineBreaks !== undefined) this.breakLine(depth);
    this.put(spelling);
    this.enter(tag, spelling, value);
    write(this, value);
    this.endElement(spelling);
  }

  protected putTextElement<T>(tag: Tag, value: T, type: SimpleType<T>): void {
    const { depth } = this;
    const spelling = this.trustsPlain === true && this.notedDepth !== depth ? this.spell(tag) : undefined;
    const constant = type.constants?.get(value);
    const markup =
      spelling === undefined || constant !== undefined
        ? ''
        : this.isVerbatim(value, type)
          ? value
          : type.isPlain && type.format(value, this);
    // An issue, or a name that needs a prefix, takes an element that is open.
    if (spelling === undefined || typeof markup !== 'string') return this.putSimpleElement(tag, value, type);
    if (this.lineBreaks !== undefined) this.breakLine(depth);
    this.path?.pass(tag);
    if (unitsOf(markup) > 0) return this.putNamed(spelling, markup);
    this.put(spelling);
    if (constant !== undefined) this.put(constant);
    this.put(spelling.end);
  }

  missing(...wanted: Slot[]): void {
    const step = wanted.length === 1 && wanted[0] instanceof Tag ? `/${wanted[0].local}` : '';
    this.report('missing-element', `Found no value for the required ${alternatives(describeSlots(wanted))}`, step);
  }

  /** For the root, an element that declares its namespace, and one beside which `$unknown` has something. */
  private putWithNotes<T>(tag: Tag, value: T, write: Write<T>): void {
    const turns = this.restorer?.turns;
    if (turns !== undefined) return turns.wait(tag, () => this.putElement(tag, value, write));
    const spelling = this.startElement(tag, value);
    write(this, value);
    this.endElement(spelling);
  }

  private putSimpleElement<T>(tag: Tag, value: T, type: SimpleType<T>): void {
    this.putElement(tag, value, () => this.simple(value, type));
  }

  /** Checks an array's length, and tells whether it has anything to write. */
  count(values: readonly unknown[] | undefined, min: number, max: number, slot: Slot): boolean {
    if (Array.isArray(values) && values.length >= min && values.length <= max) return values.length > 0;
    return this.reportCount(values, min, max, slot) === true;
  }

  private reportCount(values: readonly unknown[] | undefined, min: number, max: number, slot: Slot): boolean {
    if (values === undefined && min === 0) return false;
    const length = Array.isArray(values) ? values.length : -1;
    const what = alternatives(describeSlots([slot]));
    if (length > 0) {
      const isShort = length < min;
      this.report(
        isShort ? 'missing-element' : 'too-many',
        `Found ${length} of ${what}, expected ${isShort ? `at least ${min}` : `at most ${max}`}`,
      );
    } else if (this.isList(values, what) || values === undefined) this.missing(slot);
    return length > 0;
  }
}

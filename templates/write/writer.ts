import { describeElement, describeSlots, slotOf, type Slot } from '../content/complex-type.js';
import type { ContentModel, Item, Member, ModelState } from '../content/content-model.js';
import { admits, describeWildcard, type Wildcard } from '../content/wildcard.js';
import type { Nil, XmlElement } from '../data.js';
import { alternatives, describeValue } from '../errors.js';
import type { SimpleType, WriteScope, NoInfer } from '../values/simple-type.js';
import { describeNamespace, type Tag } from '../xml/tag.js';
import { isXmlElement, NOT_AN_ELEMENT } from '../xml/tree-writer.js';
import { ObjectWriter } from './object-writer.js';

/** Writes a value into the element whose start tag is open: attributes first, then content. */
export type Write<T> = (writer: Writer, value: T) => void;

/** A field that a restriction may have left unset, whatever its base type says. */
type Maybe<T> = NoInfer<T> | undefined;

/** A qualified name may need a declaration in its element's start tag, so this makes it no text at all. */
const BEFORE_START_TAG: WriteScope = { qualify: () => '\0' };

function countTrue(flags: boolean[]): number {
  let count = 0;
  for (let i = 0; i < flags.length; i++) if (flags[i]) count++;
  return count;
}

/**
 * What compiled write functions call: `begin`, then for each attribute, then for each child in schema
 * order.
 */
export class Writer extends ObjectWriter {
  /** What the text of a child is formatted in, before its start tag is written. */
  leafScope = BEFORE_START_TAG;

  root<T>(tag: Tag, value: T, write: Write<T>): void {
    // A default namespace cannot be declared on a root that is in none.
    if (tag.namespace === '') this.defaultNamespace = '';
    this.putElement(tag, value, write);
  }

  element<T>(tag: Tag, value: Maybe<T>, write: Write<T>): void {
    if (value === undefined) this.missing(tag);
    else this.putElement(tag, value, write);
  }

  optionalElement<T>(tag: Tag, value: Maybe<T>, write: Write<T>): void {
    if (value !== undefined) this.putElement(tag, value, write);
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

  optionalText<T>(tag: Tag, value: Maybe<T>, type: SimpleType<T>): void {
    if (value !== undefined) this.putTextElement(tag, value, type);
  }

  texts<T>(tag: Tag, values: readonly NoInfer<T>[], type: SimpleType<T>, min = 0, max = Infinity): void {
    if (!this.count(values, min, max, tag)) return;
    for (let i = 0; i < values.length; i++) {
      this.putTextElement(tag, values[i] as T, type);
      this.joinPieces();
    }
  }

  item(model: ContentModel, item: Item | undefined): void {
    if (item === undefined) this.missing(model);
    else this.putItem(model, model.start, item);
  }

  optionalItem(model: ContentModel, item: Item | undefined): void {
    if (item !== undefined) this.putItem(model, model.start, item);
  }

  /** Repeats a model that takes one element. */
  items(model: ContentModel, items: readonly (Item | string)[], min = 0, max = Infinity): void {
    if (!this.count(items, min, max, model)) return;
    for (let i = 0; i < items.length; i++) this.putItem(model, model.start, items[i] as Item);
  }

  /** Follows a model that prescribes an order. */
  orderedItems(model: ContentModel, items: readonly (Item | string)[]): void {
    let state = model.start;
    if (this.isList(items, 'items')) for (const item of items) state = this.putItem(model, state, item as Item);
    if (!state.isComplete) this.missing(...state.expected().map(slotOf));
  }

  mixed(content: readonly (Item | string)[], model?: ContentModel): void {
    let state = model?.start;
    const { lineBreaks, restorer } = this;
    this.lineBreaks = undefined;
    if (restorer !== undefined) restorer.holdsText = true;
    if (this.isList(content, 'content')) {
      this.checkFixedText(content);
      for (let i = 0; i < content.length; i++) {
        const part = content[i]!;
        if (typeof part === 'string') this.ownText(part);
        else if (model !== undefined) state = this.putItem(model, state!, part);
        else this.report('invalid-value', `Found ${describeValue(part)}, expected only text`);
      }
    }
    this.lineBreaks = lineBreaks;
    if (state?.isComplete === false) this.missing(...state.expected().map(slotOf));
  }

  any(wildcard: Wildcard, element: XmlElement | undefined): void {
    if (element === undefined) this.missing(wildcard);
    else this.optionalAny(wildcard, element);
  }

  optionalAny(wildcard: Wildcard, element: XmlElement | undefined): void {
    if (element === undefined) return;
    if (isXmlElement(element) && !admits(wildcard, element)) {
      const found = `${describeElement(element)} in ${describeNamespace(element.namespace)}`;
      this.report('unknown-element', `Found ${found}, expected ${describeWildcard(wildcard, 'element')}`);
    }
    this.putTree(element);
  }

  anys(wildcard: Wildcard, elements: readonly XmlElement[], min = 0, max = Infinity): void {
    if (!this.count(elements, min, max, wildcard)) return;
    for (let i = 0; i < elements.length; i++) this.optionalAny(wildcard, elements[i]);
  }

  /** Writes each repetition of a repeated sequence. */
  groups<T>(groups: readonly NoInfer<T>[], write: Write<T>, first: Slot, min = 0, max = Infinity): void {
    if (!this.count(groups, min, max, first)) return;
    for (const group of groups) {
      if (typeof group === 'object' && group !== null) write(this, group);
      else this.report('invalid-value', `Found ${describeValue(group)}, expected an object`);
      this.joinPieces();
    }
  }

  /** Checks that just one branch of a choice is set. `fields` names them for the message. */
  choice(fields: string, ...isSet: boolean[]): void {
    const count = countTrue(isSet);
    if (count === 0) this.report('missing-element', `Found none of ${fields} set, expected one`);
    else if (count > 1) this.conflict(fields);
  }

  optionalChoice(fields: string, ...isSet: boolean[]): void {
    if (countTrue(isSet) > 1) this.conflict(fields);
  }

  conflict(fields: string): void {
    this.report('choice-conflict', `The fields that are set fit no single branch of the choice ${fields}`);
  }

  /** Writes a tree's attributes and children into the open element. */
  anyType(element: XmlElement): void {
    if (!isXmlElement(element))
      return this.report('invalid-value', `Found ${describeValue(element)}, ${NOT_AN_ELEMENT}`);
    this.checkFixedText(element.children);
    this.trees.inside(element, this.opened!, this.defaultNamespace);
  }

  nillable<T extends object>(value: Maybe<T | Nil<T>> | null, write: Write<T>): void {
    if (value !== null && (value as Partial<Nil<T>> | undefined)?.$nil !== true) return write(this, value as T);
    this.nil();
    this.isNil = true;
    write(this, (value ?? {}) as T);
    this.isNil = false;
  }

  putElement<T>(tag: Tag, value: T, write: Write<T>): void {
    const { depth } = this.path;
    const spelling = depth > 0 && this.notedDepth !== depth ? this.spell(tag) : undefined;
    if (spelling === undefined) return this.putWithNotes(tag, value, write);
    if (this.lineBreaks !== undefined) this.breakLine(depth);
    this.put(spelling.start);
    this.enter(tag, spelling, value);
    write(this, value);
    this.endElement(spelling);
  }

  protected putTextElement<T>(tag: Tag, value: T, type: SimpleType<T>): void {
    const { depth } = this.path;
    const spelling = this.trustsPlain === true && this.notedDepth !== depth ? this.spell(tag) : undefined;
    const constant = type.constants?.get(value);
    const markup =
      spelling === undefined || constant !== undefined
        ? ''
        : this.isVerbatim(value, type)
          ? value
          : this.textMarkup(value, type);
    if (spelling === undefined || markup === undefined) return this.putSimpleElement(tag, value, type);
    if (this.lineBreaks !== undefined) this.breakLine(depth);
    this.path.pass(tag);
    if (markup !== '') {
      this.put(spelling.wholeStart);
      this.putValue(markup, spelling.afterValue);
    } else if (constant !== undefined) {
      this.put(spelling.wholeStart);
      this.put(constant);
    } else this.put(spelling.start);
    this.put(spelling.end);
  }

  protected missing(...wanted: Slot[]): void {
    const [only] = wanted;
    const step = wanted.length === 1 && only !== undefined && 'local' in only ? `/${only.local}` : '';
    this.report('missing-element', `Found no value for the required ${alternatives(describeSlots(wanted))}`, step);
  }

  /** Undefined where the text has an issue, or anything else that needs its element to be open. */
  private textMarkup<T>(value: T, type: SimpleType<T>): string | undefined {
    const text = type.format(value, this.leafScope);
    if (typeof text !== 'string') return undefined;
    return type.isPlain === true ? text : this.escapeCommon(text);
  }

  /** For the root, an element that declares its namespace, and one beside which `$unknown` has something. */
  private putWithNotes<T>(tag: Tag, value: T, write: Write<T>): void {
    if (this.restorer?.postpone(tag, () => this.putElement(tag, value, write))) return;
    const spelling = this.startElement(tag, value);
    write(this, value);
    this.endElement(spelling);
  }

  private putSimpleElement<T>(tag: Tag, value: T, type: SimpleType<T>): void {
    this.putElement(tag, value, () => this.simple(value, type));
  }

  /** Checks an array's length, and tells whether it has anything to write. */
  protected count(values: readonly unknown[] | undefined, min: number, max: number, slot: Slot): boolean {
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

  private putItem(model: ContentModel, state: ModelState, item: Partial<Item> | undefined): ModelState {
    const kind = item?.kind;
    const value = item?.value;
    const isTree = kind === '$any' && isXmlElement(value as XmlElement);
    const key = isTree
      ? `${(value as XmlElement).local} ${(value as XmlElement).namespace}`
      : typeof kind === 'string'
        ? kind
        : '';
    const move = state.on(key);
    const member = move !== undefined ? move.leaf : this.misplaced(model, state, key, item);
    if (member !== undefined && member.wildcard === undefined) {
      if (member.type !== undefined) this.text(member.tag, value, member.type);
      else this.element<never>(member.tag, value as never, member.write as Write<never>);
    } else if (member !== undefined || isTree) this.putTree(value as XmlElement);
    this.joinPieces();
    return move !== undefined ? move.to : state;
  }

  private misplaced(model: ContentModel, state: ModelState, key: string, item: unknown): Member | undefined {
    const found = key === '' ? describeValue(item) : `the kind ${describeValue(key.split(' ')[0])}`;
    const kinds = state
      .expected()
      .map((member) => (member.wildcard ? describeWildcard(member.wildcard, 'element') : `"${member.kind}"`));
    const member = model.find(key);
    this.report(
      member ? 'unexpected-element' : 'unknown-element',
      `Found ${found}, expected ${alternatives([...new Set(kinds)])}`,
    );
    return member;
  }

  private checkFixedText(content: readonly unknown[]): void {
    const preset = this.declaration?.preset;
    if (preset?.same === undefined || content.length === 0 || (content.length === 1 && content[0] === preset.value))
      return;
    this.report('not-in-enumeration', `Found other content than the fixed value ${describeValue(preset.value)}`);
  }
}

export function writeAnyType(writer: Writer, element: XmlElement): void {
  writer.anyType(element);
}

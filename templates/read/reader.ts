import { describeSlots, slotOf, type ComplexType, type Slot } from '../content/complex-type.js';
import type { ContentModel, Item, Member, ModelState } from '../content/content-model.js';
import { admits, type Wildcard } from '../content/wildcard.js';
import type { Nil, XmlElement } from '../data.js';
import { alternatives, DETOUR } from '../errors.js';
import type { SimpleType } from '../values/simple-type.js';
import { END, TEXT, XSI_NIL, type Tag } from '../xml/tag.js';
import { describeMismatch } from './mismatch.js';
import { readTree } from '../xml/tree-reader.js';
import { ValueReader, type Preset } from './value-reader.js';

/** Reads the open element through its end tag. */
export type Read<T> = (reader: Reader) => T;

/**
 * What compiled read functions call: first for the attributes, then `children`, `value` or `mixed`,
 * then for each child in schema order, then `close`. This one stops at the first issue.
 */
export class Reader extends ValueReader {
  /** The types of the open elements, by depth. */
  private readonly types: ComplexType[] = [{}];
  /** What `atItem` found last. */
  private member: Member | undefined = undefined;

  /** Tells that children may have names that they once had, which takes the tolerant reader. */
  allowFormerNames(): void {
    throw DETOUR;
  }

  /** Ends the attributes, and moves to the first child. */
  children(type: ComplexType): void {
    this.enter(type);
    if (this.isEmpty === true) this.tag = END;
    else this.advance();
  }

  /** Ends the attributes, and reads simple content. */
  value<T>(type: ComplexType, content: SimpleType<T>): T {
    this.enter(type);
    const value = this.readContent(content);
    this.tag = END;
    return value;
  }

  /** Ends the attributes, and reads text and elements in their order. */
  mixed<T>(type: ComplexType, model?: ContentModel<T>): (string | T)[] {
    const { start, preset } = this;
    let content: (string | T)[] = [];
    let state = model?.start;
    this.enter(type);
    if (this.isEmpty === true) this.tag = END;
    else {
      for (let endsInText = false; ;) {
        const text = this.keep(this.readText());
        // Pushing onto an empty array makes room for 17, and most mixed content is one text.
        if (text.length > 0 && content.length === 0) content = [text];
        else if (text.length > 0) content.push(endsInText ? (content.pop() as string) + text : text);
        endsInText ||= text.length > 0;
        this.readMixedTag();
        if (this.tag === END) break;
        const move = state?.on(this.tag);
        const member = move?.leaf ?? this.recover(model, state);
        if (member === undefined) continue;
        content.push(this.readMember(member) as T);
        endsInText = false;
        state = move?.to ?? state;
      }
    }
    if (state?.isComplete === false) this.missing(...state.expected().map(slotOf));
    this.applyTextPreset(content, preset, start);
    return content;
  }

  /** Checks that nothing is left, and reads the end tag. */
  close<T extends object>(value: T): T {
    if (this.tag !== END) this.unexpected();
    this.leave();
    return value;
  }

  at(tag: Tag): boolean {
    return this.tag === tag;
  }

  atItem(model: ContentModel): boolean {
    const move = this.tag === END ? undefined : model.start.on(this.tag);
    if (move === undefined) return false;
    this.member = move.leaf;
    return true;
  }

  atAny(wildcard: Wildcard): boolean {
    return admits(wildcard, this.tag);
  }

  element<T>(tag: Tag, read: Read<T>): T {
    return this.at(tag) ? this.child(read) : this.missing(tag);
  }

  optionalElement<T>(tag: Tag, read: Read<T>): T | undefined {
    return this.at(tag) ? this.child(read) : undefined;
  }

  elements<T>(tag: Tag, read: Read<T>, min = 0, max = Infinity): T[] {
    const values = this.at(tag) ? [this.child(read)] : [];
    while (values.length > 0 && this.at(tag)) {
      if (values.length === max) this.tooMany(max, tag);
      values.push(this.child(read));
    }
    if (values.length < min) this.missing(tag);
    return values;
  }

  text<T>(tag: Tag, type: SimpleType<T>): T {
    return this.at(tag) ? this.textChild(type) : this.missing(tag);
  }

  optionalText<T>(tag: Tag, type: SimpleType<T>): T | undefined {
    return this.at(tag) ? this.textChild(type) : undefined;
  }

  texts<T>(tag: Tag, type: SimpleType<T>, min = 0, max = Infinity): T[] {
    const values = this.at(tag) ? [this.textChild(type)] : [];
    while (values.length > 0 && this.at(tag)) {
      if (values.length === max) this.tooMany(max, tag);
      values.push(this.textChild(type));
    }
    if (values.length < min) this.missing(tag);
    return values;
  }

  item<T>(model: ContentModel<T>): T {
    return this.optionalItem(model) ?? this.missing(model);
  }

  optionalItem<T>(model: ContentModel<T>): T | undefined {
    return this.atItem(model) ? (this.itemChild(this.member!) as T) : undefined;
  }

  /** Repeats a model that takes one element. */
  items<T>(model: ContentModel<T>, min = 0, max = Infinity): T[] {
    const items = this.atItem(model) ? [this.itemChild(this.member!) as T] : [];
    while (items.length > 0 && this.atItem(model)) {
      if (items.length === max) this.tooMany(max, model);
      items.push(this.itemChild(this.member!) as T);
    }
    if (items.length < min) this.missing(model);
    return items;
  }

  /** Follows a model that prescribes an order. */
  orderedItems<T>(model: ContentModel<T>): T[] {
    const items: T[] = [];
    let state = model.start;
    this.atItem(model);
    for (;;) {
      const move = this.tag === END ? undefined : state.on(this.tag);
      const member = move?.leaf ?? this.misplacedMember(model);
      if (member === undefined) break;
      items.push(this.itemChild(member) as T);
      state = move?.to ?? state;
    }
    if (!state.isComplete) this.missing(...state.expected().map(slotOf));
    return items;
  }

  any(wildcard: Wildcard): XmlElement {
    return this.optionalAny(wildcard) ?? this.missing(wildcard);
  }

  optionalAny(wildcard: Wildcard): XmlElement | undefined {
    if (!this.atAny(wildcard)) return undefined;
    const element = this.readWildcard(wildcard);
    this.next();
    return element;
  }

  anys(wildcard: Wildcard, min = 0, max = Infinity): XmlElement[] {
    const elements: XmlElement[] = [];
    while (this.atAny(wildcard)) {
      if (elements.length === max) this.tooMany(max, wildcard);
      elements.push(this.optionalAny(wildcard)!);
    }
    if (elements.length < min) this.missing(wildcard);
    return elements;
  }

  /** Checks how often a part came that compiled code loops over. */
  count(values: readonly unknown[], min: number, max: number, ...starts: Slot[]): void {
    if (values.length < min) this.missing(...starts);
    if (values.length > max) this.tooMany(max, ...starts);
  }

  hasChild(): boolean {
    return this.tag !== END;
  }

  /** Deals with a child that no field takes. */
  unexpected(): void {
    this.missing();
  }

  /** Reports that none of `wanted` comes next. */
  missing(...wanted: Slot[]): never {
    const isElement = this.tag !== END && this.tag !== TEXT;
    const { code, message } = describeMismatch(this, this.types[isElement ? this.depth - 1 : this.depth], wanted);
    const issue = this.issueAt(code, message, this.start);
    if (isElement && code === 'missing-element') issue.path = issue.path.replace(/\/[^/]*$/, '');
    this.raise(issue);
    return undefined as never;
  }

  /** Reads the open element as a tree. */
  anyType(): XmlElement {
    const { start, preset } = this;
    const element = readTree(this);
    this.applyTextPreset(element.children, preset, start);
    return element;
  }

  /** Whether the open element, of a simple type, is nil. If so it is read through its end tag. */
  nil(): boolean {
    if (!this.takeNil()) return false;
    this.finishAttributes(undefined);
    this.expectNoContent();
    this.leave();
    return true;
  }

  nillable<T extends object>(read: Read<T>): T | Nil<T> | null {
    if (!this.takeNil()) return read(this);
    const hasAttributes = this.attributeCount > 1;
    this.isNil = true;
    const value = read(this);
    return (hasAttributes && Object.keys(value).length > 1) || '$unknown' in value ? value : null;
  }

  nillableAnyType(): XmlElement | null {
    if (this.attributeCount === 1) return this.nil() ? null : this.anyType();
    const { start } = this;
    const index = this.indexOf(XSI_NIL);
    const isNil = this.takeNil();
    // The tree keeps xsi:nil among its other attributes.
    if (index >= 0) this.attributes[index]!.tag = XSI_NIL;
    const element = this.anyType();
    if (isNil && element.children.length > 0)
      this.report('invalid-nil', 'Found content in an element that is nil', start);
    return element;
  }

  /** Ends a nil element, whose attributes are in `value`. Of its arrays, only `listAttributes` may be empty. */
  closeNil<T extends object>(type: ComplexType, value: T, ...listAttributes: string[]): T {
    this.isNil = false;
    this.enter(type);
    this.expectNoContent();
    const nil: Record<string, unknown> = { $nil: true };
    for (const key in value) {
      const field = value[key];
      if (field === undefined || (Array.isArray(field) && field.length === 0 && !listAttributes.includes(key)))
        continue;
      nil[key] = field;
    }
    this.tag = END;
    return this.close(nil as T);
  }

  /** Reads the child that the reader stands at, and moves on. */
  child<T>(read: Read<T>): T {
    const value = read(this);
    this.next();
    return value;
  }

  protected enter(type: ComplexType): void {
    if (this.unreadCount > 0) this.finishAttributes(type);
    this.types[this.depth] = type;
  }

  /** Moves to the next child, after one has been read. */
  protected next(): void {
    this.advance();
  }

  protected readMixedTag(): void {
    this.readTag(this.position);
  }

  protected readWildcard(_wildcard: Wildcard): XmlElement {
    return readTree(this);
  }

  /** In mixed content, deals with an element that cannot come here. Returns the member to read it as, if any. */
  protected recover(_model: ContentModel | undefined, state: ModelState | undefined): Member | undefined {
    return this.missing(...(state?.expected().map(slotOf) ?? []));
  }

  /** The member to read the next child as, though the model does not allow it here. */
  protected misplacedMember(_model: ContentModel): Member | undefined {
    return undefined;
  }

  protected expectNoContent(): void {
    const { start } = this;
    if (this.isEmpty || (this.readText() === '' && this.isAtEndTag())) return;
    this.report('invalid-nil', 'Found content in an element that is nil', start);
  }

  textChild<T>(type: SimpleType<T>): T {
    const value = this.simple(type);
    this.next();
    return value;
  }

  private itemChild(member: Member): Item {
    const item = this.readMember(member);
    this.next();
    return item;
  }

  private readMember(member: Member): Item {
    return {
      kind: member.kind,
      value: member.wildcard === undefined ? member.read(this) : this.readWildcard(member.wildcard),
    };
  }

  private tooMany(max: number, ...slots: Slot[]): void {
    this.report('too-many', `Found more than ${max} of ${alternatives(describeSlots(slots))}`, this.start);
  }

  private applyTextPreset(content: unknown[], preset: Preset | undefined, start: number): void {
    if (preset === undefined) return;
    if (content.length === 0 && preset.value !== '') content.push(preset.value);
    else if (preset.same !== undefined && (content.length > 1 || (content[0] ?? '') !== preset.value)) {
      this.reportUnfixed(content.filter((part) => typeof part === 'string').join(''), preset, start);
    }
  }
}

export function readAnyType(reader: Reader): XmlElement {
  return reader.anyType();
}

import { describeSlots, slotOf, type Slot, type TypeInfo } from '../content/complex-type.js';
import type { ContentModel, Item, Member, ModelState } from '../content/content-model.js';
import { admits, type Wildcard } from '../content/wildcard.js';
import type { Nil, XmlElement } from '../data.js';
import { alternatives } from '../errors.js';
import type { Preset } from '../values/equality.js';
import { boolean } from '../values/numbers.js';
import type { SimpleType } from '../values/simple-type.js';
import { isBlank } from '../xml/characters.js';
import { END, XSI_NIL, type Tag } from '../xml/tag.js';
import { readTree } from '../xml/tree-reader.js';
import { ChildCursor } from './child-cursor.js';

/** Reads the open element through its end tag. */
export type Read<T> = (reader: Reader) => T;

/**
 * What compiled read functions call: first for the attributes, then `children`, `value` or `mixed`,
 * then for each child in schema order, then `close`.
 */
export class Reader extends ChildCursor {
  /** What `atItem` found last. */
  private member: Member | undefined = undefined;
  /** Whether the compiled function that has just returned read its element as nil. */
  private wasNil = false;

  /** Ends the attributes, and reads simple content. */
  value<T>(type: TypeInfo, content: SimpleType<T>): T {
    this.enter(type);
    const value = this.readContent(content);
    this.tag = END;
    return value;
  }

  /** Ends the attributes, and reads text and elements in their order. */
  mixed<T>(type: TypeInfo, model?: ContentModel<T>): (string | T)[] {
    const { preset } = this;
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
        this.readTag(this.position);
        if (this.tag === END) break;
        if (this.ignoresNamespaces === true) this.tag = this.layout.alias(this.tag, true);
        const move = state?.on(this.tag);
        const member = move?.leaf ?? this.recover(model, state, endsInText ? (content.at(-1) as string).length : 0);
        if (member === undefined) continue;
        content.push({ kind: member.kind, value: this.readMember(member) } as T);
        endsInText = false;
        state = move?.to ?? state;
      }
    }
    if (state?.isComplete === false) this.missing(...state.expected().map(slotOf));
    this.applyTextPreset(content, preset, this.starts[this.depth]!);
    return content;
  }

  at(tag: Tag): boolean {
    return this.tag === tag || (this.notedDepth > 0 && this.catchUp(tag) && this.tag === tag);
  }

  atItem(model: ContentModel): boolean {
    if (this.notedDepth > 0) this.catchUp(model);
    const move = this.tag === END ? undefined : model.start.on(this.tag);
    if (move === undefined) return false;
    this.member = move.leaf;
    return true;
  }

  atAny(wildcard: Wildcard): boolean {
    if (this.notedDepth > 0) this.catchUp(wildcard);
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
    let count = values.length;
    for (; count > 0 && this.at(tag); count++) {
      if (count === max) this.tooMany(max, tag);
      this.append(values, this.child(read));
    }
    if (count < min) this.missing(tag);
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
    let count = values.length;
    for (; count > 0 && this.at(tag); count++) {
      if (count === max) this.tooMany(max, tag);
      this.append(values, this.textChild(type));
    }
    if (count < min) this.missing(tag);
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
    let count = items.length;
    for (; count > 0 && this.atItem(model); count++) {
      if (count === max) this.tooMany(max, model);
      this.append(items, this.itemChild(this.member!) as T);
    }
    if (count < min) this.missing(model);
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
      this.append(items, this.itemChild(member) as T);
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
    let count = 0;
    for (; this.atAny(wildcard); count++) {
      if (count === max) this.tooMany(max, wildcard);
      this.append(elements, this.optionalAny(wildcard)!);
    }
    if (count < min) this.missing(wildcard);
    return elements;
  }

  /** Checks how often a part came that compiled code loops over. */
  count(values: readonly unknown[], min: number, max: number, ...starts: Slot[]): void {
    if (values.length < min) this.missing(...starts);
    if (values.length > max) this.tooMany(max, ...starts);
  }

  /** Reads the open element as a tree. */
  anyType(): XmlElement {
    const { preset } = this;
    const element = readTree(this);
    this.applyTextPreset(element.children, preset, this.starts[this.depth + 1]!);
    return element;
  }

  /** Whether the open element, of a simple type, is nil. If so it is read through its end tag. */
  nil(): boolean {
    if (!this.takeNil()) return false;
    this.finishAttributes(undefined);
    this.expectNoContent();
    if (this.notedDepth === this.depth) this.leaveNotedLeaf(this.position);
    else this.leave();
    return true;
  }

  nillable<T extends object>(read: Read<T>): T | Nil<T> | null {
    const index = this.attributeBits & XSI_NIL.bit ? this.indexOf(XSI_NIL) : -1;
    if (index < 0) return read(this);
    if (boolean.parse(this.attributes[index]!.value, this) !== true) {
      this.takeNil();
      return read(this);
    }
    const hasAttributes = this.attributeCount > 1;
    // The attribute is left to `closeNil`, so that a type which cannot be nil refuses it.
    this.isNil = true;
    const value = read(this);
    if (!this.wasNil) return value;
    this.wasNil = false;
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
  closeNil<T extends object>(type: TypeInfo, value: T, ...listAttributes: string[]): T {
    this.isNil = false;
    this.wasNil = true;
    this.takeNil();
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
    // As `readElement` does, with one call less.
    const value = this.isLenient === true ? this.readInAnyOrder(read) : read(this);
    this.next();
    return value;
  }

  textChild<T>(type: SimpleType<T>): T {
    const value = this.simple(type);
    this.next();
    return value;
  }

  /** Reads the open element as the member of a model that it is. */
  readMember(member: Member): unknown {
    if (member.wildcard !== undefined) return this.readWildcard(member.wildcard);
    return member.type !== undefined ? this.simple(member.type) : this.readElement(member.read as Read<unknown>);
  }

  protected readWildcard(_wildcard: Wildcard): XmlElement {
    return readTree(this);
  }

  /** Moves to the end tag of a nil element. */
  protected expectNoContent(): void {
    if (this.isEmpty) return;
    const { start, depth, position } = this;
    if (this.readText() === '' && this.isAtEndTag()) return;
    this.report('invalid-nil', 'Found content in an element that is nil', start);
    this.position = position;
    for (;;) {
      const place = { start: this.position, self: undefined, previous: undefined };
      const text = this.keep(this.readText());
      const child = this.isAtEndTag() ? undefined : (this.readTag(this.position), readTree(this));
      for (const node of [isBlank(text) ? undefined : text, child])
        if (node !== undefined && this.keepsValues) this.notesAt(depth).leftovers.add(place, node);
      if (child === undefined) return;
    }
  }

  private append<T>(values: T[], value: T): void {
    if (this.keepsValues === true) values.push(value);
  }

  private itemChild(member: Member): Item {
    const item = { kind: member.kind, value: this.readMember(member) };
    this.next();
    return item;
  }

  /** In mixed content, deals with an element that cannot come here. Returns the member to read it as, if any. */
  private recover(model: ContentModel | undefined, state: ModelState | undefined, offset: number): Member | undefined {
    if (!this.isLenient) this.missing(...(state?.expected().map(slotOf) ?? []));
    const member = model?.find(this.tag);
    if (member === undefined) this.setAsideUnknown(offset);
    else this.reportMisplaced();
    return member;
  }

  /** The member to read the next child as, though the model does not allow it here, and no later place does. */
  private misplacedMember(model: ContentModel): Member | undefined {
    const member = this.tag === END || !this.isLenient ? undefined : model.find(this.tag);
    if (member === undefined || this.layout.ranksOf(this.tag).at(-1)! > this.layout.rankOf(model)) return undefined;
    this.reportMisplaced();
    return member;
  }

  private reportMisplaced(): void {
    this.report('unexpected-element', `Found <${this.tag.local}> out of place`, this.start);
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

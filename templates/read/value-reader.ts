import {
  concreteSubtypes,
  findSubtype,
  infoOf,
  type ComplexType,
  type Derivation,
  type TypeInfo,
} from '../content/complex-type.js';
import { admits, type Wildcard } from '../content/wildcard.js';
import type { XmlAttribute } from '../data.js';
import { alternatives, describeValue, quote } from '../errors.js';
import { boolean } from '../values/numbers.js';
import type { Preset, SameValue } from '../values/equality.js';
import { Fault, type ReadScope, type SimpleType, type NoInfer } from '../values/simple-type.js';
import { qName } from '../values/strings.js';
import {
  END,
  findTag,
  isInstanceAttribute,
  isLocationHint,
  XSD_NAMESPACE,
  XSI_NAMESPACE,
  XSI_NIL,
  XSI_TYPE,
  type Tag,
} from '../xml/tag.js';
import { SLASH } from '../xml/text-scanner.js';
import { readAttributeNode } from '../xml/tree-reader.js';
import { IssueReader } from './issue-reader.js';

/** The part of the reader that takes values from the open element: its attributes and its text. */
export class ValueReader extends IssueReader implements ReadScope {
  /** Whether the open element is nil. */
  isNil = false;
  /** What the declaration of the element that starts at `declaredAt` adds to its type. */
  private declaredAt = -1;
  private declaredPreset: Preset | undefined = undefined;
  private declaredBlocks: readonly Derivation[] = [];
  private chosenSubtype: ComplexType | undefined = undefined;

  resolvePrefix(prefix: string): string | undefined {
    return this.bindings.resolve(prefix);
  }

  attribute<T>(tag: Tag, type: SimpleType<T>): T {
    const index = this.indexOf(tag);
    if (index >= 0) return this.parseAttribute(index, type);
    this.report(
      'missing-attribute',
      `Found <${this.tag.local}> without its required attribute ${tag.local}`,
      this.start,
    );
    return undefined as T;
  }

  optionalAttribute<T>(tag: Tag, type: SimpleType<T>): T | undefined {
    return this.attributeBits & tag.bit ? this.findAttribute(tag, type) : undefined;
  }

  private findAttribute<T>(tag: Tag, type: SimpleType<T>): T | undefined {
    const index = this.indexOf(tag);
    return index < 0 ? undefined : this.parseAttribute(index, type);
  }

  attributeOr<T>(tag: Tag, type: SimpleType<T>, fallback: NoInfer<T>): T {
    const index = this.attributeBits & tag.bit ? this.indexOf(tag) : -1;
    return index < 0 ? fallback : this.parseAttribute(index, type);
  }

  /** The attributes that are left and that the wildcard takes. */
  anyAttributes(wildcard: Wildcard): XmlAttribute[] {
    const attributes: XmlAttribute[] = [];
    for (let i = 0; i < this.attributeCount && this.unreadCount > 0; i++) {
      const tag = this.attributes[i]!.tag;
      if (tag === END || isInstanceAttribute(tag) || !admits(wildcard, tag)) continue;
      attributes.push(readAttributeNode(this, i));
      this.attributes[i]!.tag = END;
    }
    return attributes;
  }

  /** An attribute's text, which stays to be read. */
  peek(tag: Tag): string | undefined {
    const index = this.indexOf(tag);
    return index < 0 ? undefined : this.attributes[index]!.value;
  }

  renameAttribute(former: Tag, current: Tag): void {
    const index = this.indexOf(former);
    if (index < 0 || this.indexOf(current) >= 0) return;
    this.attributes[index]!.tag = current;
    this.attributeBits |= current.bit;
  }

  defaultTo(value: unknown): void {
    this.declareOnce();
    this.declaredPreset = { value, same: undefined };
  }

  fixTo(value: unknown, same: SameValue): void {
    this.declareOnce();
    this.declaredPreset = { value, same };
  }

  block(...derivations: Derivation[]): void {
    this.declareOnce();
    this.declaredBlocks = derivations;
  }

  /** Marks the open element as the scope of these keys. Only `validateDocument` checks them. */
  identify(..._constraints: string[]): void {
    // See Validator.
  }

  /** Names the assertions that the open element must meet. Only `validateDocument` checks them. */
  assert(_name: string): void {
    // See xpath/assertions.ts.
  }

  /** Whether an `xsi:type` picks a type derived from `base`; `subtype` then reads it. */
  hasSubtype(type: TypeInfo): boolean {
    const index = this.attributeBits & XSI_TYPE.bit ? this.indexOf(XSI_TYPE) : -1;
    if (index < 0) return false;
    const base = infoOf(type);
    const name = this.typeNameAt(index, base);
    const found = name === undefined || name === base.name ? undefined : findSubtype(base, name, this.blocks);
    if (typeof found !== 'object') return false;
    this.attributes[index]!.tag = END;
    this.chosenSubtype = found;
    return true;
  }

  subtype<T>(): T {
    return this.chosenSubtype!.read!(this as never) as T;
  }

  /** Reports that the open element is of an abstract type, unless its `xsi:type` is an issue of its own. */
  rejectAbstract(info: TypeInfo): void {
    const type = infoOf(info);
    const index = this.indexOf(XSI_TYPE);
    if (index >= 0 && this.typeNameAt(index, type) !== type.name) return;
    const names = concreteSubtypes(type).flatMap(({ name }) => name?.local ?? []);
    this.report(
      'invalid-type',
      `Found <${this.tag.local}> of an abstract type, expected an xsi:type of ${alternatives(names)}`,
      this.start,
    );
  }

  /** Reads the open element, which has a simple type, through its end tag. */
  simple<T>(type: SimpleType<T>): T {
    if (this.unreadCount > 0) this.finishAttributes(undefined, type.builtin);
    const { position } = this;
    const value = this.readContent(type);
    if (this.notedDepth === this.depth) this.leaveNotedLeaf(typeof value === 'string' ? this.position : position);
    else this.leave();
    return value;
  }

  /** The spelling of the text from `start` on is kept where the type that `xsi:type` names may depend on it. */
  protected leaveNotedLeaf(start: number): void {
    const isTyped = this.notes!.leftovers.attributes.some(
      ({ namespace, local }) => findTag(namespace, local) === XSI_TYPE,
    );
    const text = isTyped ? this.source.slice(start, this.position) : '';
    this.leave();
    this.closeLeafNotes(/[<&]/.test(text) ? '' : this.keep(text));
  }

  protected get preset(): Preset | undefined {
    return this.declaredAt === this.start ? this.declaredPreset : undefined;
  }

  protected forgetDeclaration(): void {
    this.declaredAt = -1;
    this.isNil = false;
  }

  protected get blocks(): readonly Derivation[] {
    return this.declaredAt === this.start ? this.declaredBlocks : [];
  }

  protected indexOf(tag: Tag): number {
    const { attributeCount, attributes } = this;
    for (let i = 0; i < attributeCount; i++) if (attributes[i]!.tag === tag) return i;
    return this.ignoresNamespaces === true ? this.indexOfLocalName(tag) : -1;
  }

  private indexOfLocalName({ local, namespace }: Tag): number {
    if (namespace === '' || namespace === XSI_NAMESPACE) return -1;
    return this.attributes
      .slice(0, this.attributeCount)
      .findIndex(({ tag }) => tag.local === local && tag.namespace !== XSI_NAMESPACE);
  }

  protected parseAttribute<T>(index: number, type: SimpleType<T>): T {
    const attribute = this.attributes[index]!;
    attribute.tag = END;
    if (--this.unreadCount === 0) this.unread = undefined;
    const text = this.keep(attribute.value);
    if (this.isVerbatim(text, type)) return text as T;
    const value = type.parse(text, this);
    return value instanceof Fault ? this.rejectValue(value, text, attribute.start, `/@${attribute.name.local}`) : value;
  }

  /** The open element's text as a value. Stops before the end tag. */
  protected readContent<T>(type: SimpleType<T>): T {
    let text = '';
    const { start } = this;
    if (this.isEmpty === false) {
      text = this.readText();
      text = this.keep(this.view.getUint8(this.position + 1) === SLASH ? text : this.readPastElements(text));
    }
    if (this.declaredAt === start) return this.parseWithPreset(text, type, start);
    if (this.isVerbatim(text, type)) return text as T;
    const value = type.parse(text, this);
    return value instanceof Fault ? this.rejectValue(value, text, start, '') : value;
  }

  private isVerbatim(text: string, { verbatim }: SimpleType<unknown>): boolean {
    const { length } = text;
    if (length > verbatim.longest || length < verbatim.shortest || length > this.limits.digits) return false;
    return verbatim.readingException === undefined || verbatim.readingException.test(text) === false;
  }

  private parseWithPreset<T>(text: string, type: SimpleType<T>, start: number): T {
    const preset = this.declaredPreset;
    if (preset !== undefined && text === '') return preset.value as T;
    const value = type.parse(text, this);
    if (value instanceof Fault) return this.rejectValue(value, text, start, '');
    if (preset?.same?.(type, value, preset.value as T) === false) this.reportUnfixed(text, preset, start);
    return value;
  }

  /** Deals with elements where there should be only text, and returns all the text. */
  private readPastElements(first: string): string {
    let text = first;
    for (; !this.isAtEndTag(); text += this.readText()) {
      this.readTag(this.position);
      const { local } = this.tag;
      this.setAside('unknown-element', () => `Found <${local}>, expected only text`, text.length);
    }
    return text;
  }

  protected reportUnfixed(text: string, preset: Preset, start: number): void {
    this.report(
      'not-in-enumeration',
      `Found ${quote(text)}, expected the fixed value ${describeValue(preset.value)}`,
      start,
    );
  }

  /** Takes `xsi:nil`, and tells whether it is true. */
  protected takeNil(): boolean {
    const index = this.attributeBits & XSI_NIL.bit ? this.indexOf(XSI_NIL) : -1;
    if (index < 0 || this.parseAttribute(index, boolean) !== true) return false;
    if (this.preset?.same !== undefined)
      this.report('invalid-nil', 'Found xsi:nil on an element with a fixed value', this.start);
    return true;
  }

  /** Deals with the attributes that nothing has read. A simple type gives its built-in name, if it has one. */
  protected finishAttributes(info: TypeInfo | undefined, builtin = ''): void {
    const type = info && infoOf(info);
    this.isNil = false;
    // The type that a simple element names may add attributes, which only full validation can tell.
    const typeIndex = type === undefined ? this.indexOf(XSI_TYPE) : -1;
    const mayBeExtended = typeIndex >= 0 && (this.typeNameAt(typeIndex)?.namespace ?? XSD_NAMESPACE) !== XSD_NAMESPACE;
    for (let i = 0; i < this.attributeCount; i++) {
      const tag = this.attributes[i]!.tag;
      if (tag === END) continue;
      const name = tag === XSI_TYPE ? this.typeNameAt(i, type) : undefined;
      if (
        name !== undefined &&
        (type ? name === type.name : name.namespace === XSD_NAMESPACE && name.local === builtin)
      )
        continue;
      if (isLocationHint(tag) || (mayBeExtended && tag !== XSI_NIL) || (name !== undefined && type === undefined))
        this.keepAttribute(i);
      else if (tag === XSI_NIL)
        this.rejectAttribute(i, 'invalid-nil', 'Found xsi:nil on an element that is not nillable');
      else if (tag === XSI_TYPE) this.rejectType(i, type, name);
      else
        this.rejectAttribute(
          i,
          'unknown-attribute',
          `Found the attribute ${this.attributes[i]!.name.text}, which <${this.tag.local}> does not have`,
        );
    }
  }

  /** The name in the `xsi:type` at `index`. Where namespaces are ignored, `base` tells which is meant. */
  protected typeNameAt(index: number, base?: ComplexType): Tag | undefined {
    const written = qName.parse(this.attributes[index]!.value, this);
    if (written instanceof Fault) return undefined;
    const name = findTag(written.namespace, written.local);
    if (!this.ignoresNamespaces || base === undefined) return name;
    const names = [base, ...concreteSubtypes(base)].map((type) => type.name);
    return names.includes(name) ? name : (names.find((other) => other?.local === name.local) ?? name);
  }

  private rejectType(index: number, type: ComplexType | undefined, name: Tag | undefined): void {
    const expected =
      type && name ? (findSubtype(type, name, this.blocks) as string) : 'a name whose prefix is declared';
    this.rejectAttribute(
      index,
      'invalid-type',
      `Found xsi:type=${quote(this.attributes[index]!.value)}, expected ${expected}`,
    );
  }

  /** Where reading goes on, the field gets the value as far as it could be converted, or else the text. */
  private rejectValue<T>(fault: Fault, text: string, offset: number, step: string): T {
    const message = `Found ${quote(text)}, expected ${fault.expected}`;
    if (fault.code === 'limit-exceeded') this.fail(message, offset, fault.code);
    this.report(fault.code, message, offset, step);
    return (fault.result ?? text) as T;
  }

  private declareOnce(): void {
    if (this.declaredAt === this.start) return;
    this.declaredAt = this.start;
    this.declaredPreset = undefined;
    this.declaredBlocks = [];
  }
}

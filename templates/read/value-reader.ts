import { infoOf, type ComplexType, type ElementRules, type TypeInfo } from '../content/complex-type.js';
import { quote } from '../errors.js';
import { Fault, type ReadScope, type SimpleType, type NoInfer } from '../values/simple-type.js';
import { resolveName } from '../values/strings.js';
import { findWord } from '../values/words.js';
import { unitsOf } from '../xml/characters.js';
import { END, findTag, isLocationHint, XSD_NAMESPACE, XSI_NAMESPACE, XSI_NIL, XSI_TYPE, type Tag } from '../xml/tag.js';
import { SLASH } from '../xml/text-scanner.js';
import { IssueReader } from './issue-reader.js';

/** The part of the reader that takes values from the open element: its attributes and its text. */
export class ValueReader extends IssueReader implements ReadScope {
  /** Whether the open element is nil. */
  isNil = false;
  /** Whether the compiled function that has just returned read its element as nil. */
  wasNil = false;
  /** The type that the open element's `xsi:type` picks in a hierarchy, or what was expected instead. */
  subtypeFound: ComplexType | string | undefined = undefined;
  /** What the declaration of the element that starts at `declaredAt` adds to its type. */
  private declaredAt = -1;
  private declared: ElementRules | undefined = undefined;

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

  /** Marks the open element as the scope of these keys. Only `validateDocument` checks them. */
  identify(..._constraints: string[]): void {
    // See Validator.
  }

  /** Names the assertions that the open element must meet. Only `validateDocument` checks them. */
  assert(_name: string): void {
    // See xpath/assertions.ts.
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
  leaveNotedLeaf(start: number): void {
    const isTyped = this.notes!.leftovers.attributes.some(
      ({ namespace, local }) => findTag(namespace, local) === XSI_TYPE,
    );
    const text = isTyped ? this.source.slice(start, this.position) : '';
    this.leave();
    this.closeLeafNotes(/[<&]/.test(text) ? '' : this.keep(text));
  }

  get declaration(): ElementRules | undefined {
    return this.declaredAt === this.start ? this.declared : undefined;
  }

  set declaration(rules: ElementRules | undefined) {
    this.declared = rules;
    this.declaredAt = this.start;
  }

  forgetDeclaration(): void {
    this.declaredAt = -1;
    this.isNil = false;
  }

  indexOf(tag: Tag): number {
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

  parseAttribute<T>(index: number, type: SimpleType<T>): T {
    const attribute = this.attributes[index]!;
    attribute.tag = END;
    if (--this.unreadCount === 0) this.unread = undefined;
    const text = this.keep(attribute.value);
    const known = this.asItStands(text, type);
    if (known !== undefined) return known as T;
    const value = type.parse(text, this);
    return value instanceof Fault ? this.rejectValue(value, text, attribute.start, `/@${attribute.name.local}`) : value;
  }

  /** The open element's text as a value. Stops before the end tag. */
  protected readContent<T>(type: SimpleType<T>): T {
    let text = '';
    const { start } = this;
    const preset = this.declaration?.preset;
    if (this.isEmpty === false) {
      text = this.readText();
      text = this.keep(this.view.getUint8(this.position + 1) === SLASH ? text : this.readPastElements(text));
    }
    const known = preset === undefined ? this.asItStands(text, type) : undefined;
    if (known !== undefined) return known as T;
    const value = preset === undefined ? type.parse(text, this) : preset.parse(type, text, this);
    return value instanceof Fault ? this.rejectValue(value, text, start, '') : value;
  }

  /** The text, where it can be told to be its own value with no call into the type. */
  private asItStands(text: string, { verbatim, words }: SimpleType<unknown>): string | undefined {
    if (words !== undefined) return findWord(words, text);
    const length = unitsOf(text);
    if (length > verbatim.longest || length < verbatim.shortest || length > this.limits.digits) return undefined;
    return verbatim.readingException === undefined || verbatim.readingException.test(text) === false ? text : undefined;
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

  /** Deals with the attributes that nothing has read. A simple type gives its built-in name, if it has one. */
  finishAttributes(info: TypeInfo | undefined, builtin = ''): void {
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
  typeNameAt(index: number, base?: ComplexType): Tag | undefined {
    const written = resolveName(this.attributes[index]!.value.trim(), this);
    if (written === undefined) return undefined;
    const name = findTag(written.namespace, written.local);
    return this.ignoresNamespaces && base?.name?.local === name.local ? base.name : name;
  }

  private rejectType(index: number, type: ComplexType | undefined, name: Tag | undefined): void {
    const { subtypeFound } = this;
    this.subtypeFound = undefined;
    const own = `${type?.name?.local ?? 'the declared type'} or a type derived from it`;
    const expected =
      !type || !name ? 'a name whose prefix is declared' : typeof subtypeFound === 'string' ? subtypeFound : own;
    this.rejectAttribute(
      index,
      'invalid-type',
      `Found xsi:type=${quote(this.attributes[index]!.value)}, expected ${expected}`,
    );
  }

  /** Where reading goes on, the field gets the value as far as it could be converted, or else the text. */
  rejectValue<T>(fault: Fault, text: string, offset: number, step: string): T {
    const message = `Found ${quote(text)}, expected ${fault.expected}`;
    if (fault.code === 'limit-exceeded') this.fail(message, offset, fault.code);
    this.report(fault.code, message, offset, step);
    return (fault.result ?? text) as T;
  }
}

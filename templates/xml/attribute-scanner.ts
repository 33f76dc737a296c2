import { limitMessage } from '../limits.js';
import { Bindings, knownNamespace } from './bindings.js';
import { collapse } from './characters.js';
import type { AttributeRule } from './doctype.js';
import { NAME_BYTE, NO_NAME, RawName, rawNameAt, type Guess } from './raw-name.js';
import { IN_ATTRIBUTE, skipPlain } from './byte-image.js';
import { END, findTag, XML_NAMESPACE, XMLNS_NAMESPACE, type Tag } from './tag.js';
import { GREATER_THAN, QUOTE, SLASH, TextScanner } from './text-scanner.js';

/** `="` as a pair of bytes. */
const EQUALS_QUOTE = 0x3d22;
/** Up to this many, comparing each with the others is quicker than a set. */
const FEW_ATTRIBUTES = 32;

/** An attribute of the open element. One that has been read has the tag END. */
export interface Attribute {
  name: RawName;
  tag: Tag;
  value: string;
  start: number;
}

/** The part of the scanner that reads the inside of a start tag: names, attributes and namespace declarations. */
export abstract class AttributeScanner extends TextScanner {
  /** Where the tag that it stands at starts. */
  start = 0;
  depth = 0;
  /** Whether the open element was written `<a/>`. */
  isEmpty = false;
  readonly bindings = new Bindings();

  attributeCount = 0;
  /** The first `attributeCount` are the open element's; the objects are used again for the next. */
  readonly attributes: Attribute[] = [{ name: NO_NAME, tag: END, value: '', start: 0 }];
  /** The bits of their tags. */
  attributeBits = 0;
  protected unreadCount = 0;
  /** This scanner while there are attributes left to read, so that compiled code passes absent ones with no call. */
  unread: this | undefined = undefined;

  /** The name at `at`, where the likely one may not be it. It is the likely one from now on. */
  protected readName(guess: Guess, at: number, what: string): RawName {
    const { likely, other } = guess;
    const { view, source } = this;
    const isOther = other.isAt(view, at, source) && NAME_BYTE[view.getUint8(at + other.length)] === 0;
    const name = isOther ? other : (rawNameAt(view, at, source) ?? this.failExpecting(what, at));
    if (name !== likely) guess.other = likely;
    return (guess.likely = name);
  }

  protected readAttributes(element: RawName, from: number): void {
    const { view, source } = this;
    let at = from;
    let guess = element.firstAttribute;
    let bits = 0;
    let needsResolving = false;
    for (let seen = 1; ; seen++) {
      const last = at;
      let code = view.getUint8(at);
      if (code === 0x20) code = view.getUint8(++at);
      if (code <= 0x20) code = view.getUint8((at = this.skipSpace(at)));
      if (code === GREATER_THAN) break;
      if (code === SLASH) {
        if (view.getUint8(++at) !== GREATER_THAN) this.failExpecting('">"', at);
        this.isEmpty = true;
        break;
      }
      if (at === last) this.failExpecting('a space or ">"', at);
      if (seen > this.limits.attributes) this.fail(limitMessage(this.limits, 'attributes'), at, 'limit-exceeded');

      const start = at;
      let name = guess.likely;
      if (!name.isAt(view, at, source) || view.getUint16(at + name.length) !== EQUALS_QUOTE)
        name = this.readName(guess, at, 'the name of an attribute');
      guess = name.nextAttribute;
      at += name.length;
      if (name.declares !== undefined) {
        at = this.readDeclaration(name, start);
        needsResolving = true;
        continue;
      }
      const end = view.getUint16(at) === EQUALS_QUOTE ? skipPlain(view, at + 2, IN_ATTRIBUTE) : 0;
      if (end > 0 && view.getUint8(end) === QUOTE) {
        this.addAttribute(name, source.slice(at + 2, end), start);
        at = end + 1;
      } else {
        this.addAttribute(name, this.readAssignedValue(at), start);
        at = this.position;
      }
      const {
        attributeScope,
        attributeTag: { bit },
      } = name;
      if ((bits & bit) !== 0 || (attributeScope !== 0 && attributeScope !== this.bindings.scope)) needsResolving = true;
      bits |= bit;
    }
    this.position = at + 1;
    this.attributeBits = bits;
    const rules = this.doctype?.attributes.get(element.text);
    if (rules !== undefined) this.applyRules(rules);
    if (needsResolving || rules !== undefined) this.resolveAttributes();
    if ((this.unreadCount = this.attributeCount) > 0) this.unread = this;
  }

  /** The value of the attribute whose name ends at `from`. Moves past it. */
  private readAssignedValue(from: number): string {
    const equals = this.skipSpace(from);
    if (this.bytes[equals] !== 0x3d) this.failExpecting('"="', equals);
    return this.readAttributeValue(this.skipSpace(equals + 1));
  }

  private addAttribute(name: RawName, value: string, start: number): void {
    const { attributes } = this;
    const index = this.attributeCount++;
    if (index === attributes.length) attributes.push({ name, tag: END, value, start });
    const attribute = attributes[index]!;
    attribute.name = name;
    attribute.tag = name.attributeTag;
    attribute.value = value;
    attribute.start = start;
  }

  /** Reads the `xmlns` attribute at `start`, and returns its end. Comparing a namespace is quicker than looking it up. */
  private readDeclaration(name: RawName, start: number): number {
    const { view } = this;
    const from = start + name.length + 2;
    let known = name.namespace;
    const isKnown =
      known !== undefined &&
      view.getUint16(from - 2) === EQUALS_QUOTE &&
      known.isAt(view, from, this.source) &&
      view.getUint8(from + known.length) === QUOTE;
    if (isKnown) this.position = from + known!.length + 1;
    else {
      known = knownNamespace(this.readAssignedValue(from - 2));
      name.namespace = /["&<]|[^ -\uFFFF]/.test(known.text) ? undefined : known;
    }
    this.bind(name, known!.text, start);
    return this.position;
  }

  private bind(name: RawName, uri: string, start: number): void {
    const prefix = name.declares!;
    if (prefix === 'xmlns' || uri === XMLNS_NAMESPACE || (prefix === 'xml') !== (uri === XML_NAMESPACE)) {
      this.fail('The prefixes xml and xmlns, and their namespaces, cannot be bound otherwise', start);
    }
    if (prefix !== '' && uri === '') this.fail(`The prefix "${prefix}" is bound to no namespace`, start);
    if (!this.bindings.declare(name, uri, this.depth)) this.fail(`The prefix "${prefix}" is declared twice`, start);
  }

  private applyRules(rules: Map<string, AttributeRule>): void {
    const given = new Set(
      this.bindings.declaredAt(this.depth).map(([prefix]) => (prefix ? `xmlns:${prefix}` : 'xmlns')),
    );
    for (let i = 0; i < this.attributeCount; i++) {
      const attribute = this.attributes[i]!;
      given.add(attribute.name.text);
      if (rules.get(attribute.name.text)?.isTokenized) attribute.value = collapse(attribute.value);
    }
    for (const [text, { fallback }] of rules) {
      if (fallback === undefined || given.has(text)) continue;
      this.entities.spend(fallback.length, this.start);
      const name = new RawName(text);
      if (name.declares === undefined) this.addAttribute(name, fallback, this.start);
      else this.bind(name, knownNamespace(fallback).text, this.start);
    }
  }

  /** Looks up the attributes' prefixes, and checks that no name is there twice. */
  private resolveAttributes(): void {
    const { attributeCount: count, attributes } = this;
    const seen = count > FEW_ATTRIBUTES ? new Set<string>() : undefined;
    let bits = 0;
    for (let i = 0; i < count; i++) {
      const attribute = attributes[i]!;
      const { name } = attribute;
      if (name.attributeScope !== 0) {
        const namespace = this.namespaceOf(name, attribute.start);
        if (name.attributeTag.namespace !== namespace) name.attributeTag = findTag(namespace, name.local);
        name.attributeScope = this.bindings.scope;
        attribute.tag = name.attributeTag;
      }
      const { bit, local, namespace } = attribute.tag;
      let isRepeat = seen !== undefined && seen.add(`${local} ${namespace}`).size <= i;
      if (seen === undefined && (bits & bit) !== 0)
        for (let j = 0; j < i; j++)
          isRepeat ||= attributes[j]!.tag.local === local && attributes[j]!.tag.namespace === namespace;
      if (isRepeat) this.fail(`The attribute ${name.text} is given twice`, attribute.start);
      bits |= bit;
    }
    this.attributeBits = bits;
  }

  protected namespaceOf({ prefix, binding }: RawName, offset: number): string {
    const { bindings } = this;
    if (binding.scope !== bindings.scope) {
      binding.namespace = bindings.resolve(prefix) ?? this.fail(`The prefix "${prefix}" is not declared`, offset);
      binding.scope = bindings.scope;
    }
    return binding.namespace;
  }
}

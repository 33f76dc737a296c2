import { XmlError } from '../errors.js';
import { limitMessage, type Limits } from '../limits.js';
import { Bindings, knownNamespace } from './bindings.js';
import { collapse, isBlank } from './characters.js';
import type { AttributeRule } from './doctype.js';
import { Guess, NAME_BYTE, NO_NAME, RawName, rawNameAt, refreshNames } from './raw-name.js';
import { IN_ATTRIBUTE, skipPlain } from './shadow.js';
import { END, findTag, TEXT, XML_NAMESPACE, XMLNS_NAMESPACE, type Tag } from './tag.js';
import {
  END_TAG,
  GREATER_THAN,
  LESS_THAN,
  QUOTE,
  SLASH,
  startsName,
  TextScanner,
  type Surroundings,
} from './text-scanner.js';

const FOUR_SPACES = 0x20202020;
const FOUR_TABS = 0x09090909;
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

/**
 * A pull reader for well-formed XML with namespaces. It looks one tag ahead: after `advance`, `tag`
 * is a start tag whose attributes are read and which counts as open, or `END`, or `TEXT`.
 */
export class Scanner extends TextScanner {
  tag: Tag = END;
  /** Where `tag` starts. */
  start = 0;
  depth = 0;
  /** Whether the open element was written `<a/>`. */
  isEmpty = false;
  /** The text that `TEXT` stands for. */
  strayText = '';
  readonly bindings = new Bindings();

  attributeCount = 0;
  /** The first `attributeCount` are the open element's; the objects are used again for the next. */
  readonly attributes: Attribute[] = [{ name: NO_NAME, tag: END, value: '', start: 0 }];
  /** The bits of their tags. */
  attributeBits = 0;
  protected unreadCount = 0;
  /** This scanner while there are attributes left to read, so that compiled code passes absent ones with no call. */
  unread: this | undefined = undefined;

  /** The names of the open elements; the root is at 1. */
  readonly names: RawName[] = [NO_NAME];
  /** For the next start tag, and the one that `tag` was read with. */
  private guess = new Guess();
  private lastGuess = this.guess;

  constructor(source: string, limits: Readonly<Limits>, surroundings?: Surroundings) {
    super(source, limits, surroundings);
    if (surroundings)
      for (const [prefix, namespace] of surroundings.bindings) this.bindings.declare(prefix, namespace, 0);
    refreshNames();
  }

  /** Moves to the root element. */
  openDocument(): void {
    this.readProlog();
    this.readTag(this.position);
  }

  /** The sibling before `tag`. */
  get previous(): RawName | undefined {
    return (this.tag === END || this.tag === TEXT ? this.guess : this.lastGuess).sibling;
  }

  /** Moves to the next child of the open element, or to its end tag, past blanks and comments. */
  advance(): void {
    const { view } = this;
    let at = this.position;
    let pair = view.getUint16(at);
    if (pair >> 8 !== LESS_THAN) {
      at += pair === 0x0d0a ? 2 : pair >> 8 === 0x0a ? 1 : 0;
      // Indentation is passed four bytes at a time, and its end found among the last four by counting bits.
      let word = view.getInt32(at);
      const run = word >> 24 === 0x09 ? FOUR_TABS : FOUR_SPACES;
      while (word === run) word = view.getInt32((at += 4));
      at += Math.clz32(word ^ run) >> 3;
      pair = view.getUint16(at);
    }
    if (pair === END_TAG) {
      this.tag = END;
      this.start = this.position = at;
    } else if (startsName(pair)) this.readStartTag(at);
    else this.advancePastText(at);
  }

  /** Reads the start tag at `at`, or stops before the end tag there. */
  readTag(at: number): void {
    if (this.view.getUint8(at + 1) === SLASH) {
      if (this.depth === 0) this.failExpecting('the root element', at);
      this.tag = END;
      this.start = this.position = at;
    } else this.readStartTag(at);
  }

  /** Whether an end tag comes next, with nothing before it. */
  isAtEndTag(): boolean {
    return this.isEmpty === true || this.view.getUint8(this.position + 1) === SLASH;
  }

  /** Closes the open element. Its end tag must come next. */
  leave(): void {
    const { depth, view } = this;
    const name = this.names[depth]!;
    if (this.isEmpty === true) this.isEmpty = false;
    else {
      const at = this.position + 2;
      const end = at + name.length;
      if (name.isAt(view, at, this.source) && view.getUint8(end) === GREATER_THAN) this.position = end + 1;
      else this.readSpacedEndTag(name);
    }
    // Nothing follows the root that its prefixes could be used in.
    if (this.bindings.depth === depth && depth > 1) this.bindings.pop();
    this.depth = depth - 1;
    this.guess = name.nextSibling;
  }

  /** Passes through the open element and all that it holds, without recursion. */
  walk(visitor: Visitor): void {
    const floor = this.depth;
    visitor.enter?.();
    while (this.depth >= floor) {
      if (!this.isEmpty) {
        const start = this.position;
        const text = this.readText();
        if (text !== '') visitor.text?.(text, start);
        this.readTag(this.position);
        if (this.tag !== END) {
          visitor.enter?.();
          continue;
        }
      }
      visitor.leave?.();
      this.leave();
    }
  }

  /** Counting siblings would slow every document, so the rare one with a fault is scanned again. */
  pathAt(offset: number): string {
    const retracer = new Retracer(
      this.source.slice(0, Math.max(offset, this.position)),
      this.limits,
      this.surroundings,
    );
    return retracer.retrace(offset);
  }

  private advancePastText(from: number): void {
    this.position = from;
    this.skipMiscellany();
    const start = this.position;
    const text = this.readText();
    if (text === '' || isBlank(text)) return this.readTag(this.position);
    this.tag = TEXT;
    this.start = start;
    this.strayText = text;
  }

  private readStartTag(start: number): void {
    const { view, guess } = this;
    let name = guess.likely;
    let next = name.isAt(view, start + 1, this.source) ? view.getUint8(start + 1 + name.length) : 0x80;
    if (NAME_BYTE[next] === 1) {
      name = this.readName(guess, start + 1, 'the name of an element');
      next = view.getUint8(start + 1 + name.length);
    }
    const depth = ++this.depth;
    if (depth > this.limits.depth) this.fail(limitMessage(this.limits, 'depth'), start, 'limit-exceeded');
    this.names[depth] = name;
    this.lastGuess = guess;
    this.guess = name.firstChild;
    this.start = start;
    this.attributeCount = this.attributeBits = this.unreadCount = 0;
    this.unread = undefined;

    const end = start + 1 + name.length;
    if (next === GREATER_THAN && this.doctype === undefined) this.position = end + 1;
    else this.readAttributes(name, end);
    if (name.scope !== this.bindings.scope) this.resolveElement(name);
    this.tag = name.elementTag;
  }

  private resolveElement(name: RawName): void {
    const namespace = this.namespaceOf(name, this.start);
    if (name.elementTag.namespace !== namespace || name.elementTag === END)
      name.elementTag = findTag(namespace, name.local);
    name.scope = this.bindings.scope;
  }

  private hasNameAt(name: RawName, at: number): boolean {
    return name.isAt(this.view, at, this.source) && NAME_BYTE[this.view.getUint8(at + name.length)] === 0;
  }

  /** The name at `at`, where the likely one may not be it. It is the likely one from now on. */
  private readName(guess: Guess, at: number, what: string): RawName {
    const { likely, other } = guess;
    const name = this.hasNameAt(other, at)
      ? other
      : (rawNameAt(this.view, at, this.source) ?? this.failExpecting(what, at));
    if (name !== likely) guess.other = likely;
    return (guess.likely = name);
  }

  private readAttributes(element: RawName, from: number): void {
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
      const { bit } = name.attributeTag;
      if ((bits & bit) !== 0 || name.prefix.length > 0) needsResolving = true;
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
    this.declare(name.declares!, known!.text, start);
    return this.position;
  }

  private declare(prefix: string, uri: string, start: number): void {
    if (prefix === 'xmlns' || uri === XMLNS_NAMESPACE || (prefix === 'xml') !== (uri === XML_NAMESPACE)) {
      this.fail('The prefixes xml and xmlns, and their namespaces, cannot be bound otherwise', start);
    }
    if (prefix !== '' && uri === '') this.fail(`The prefix "${prefix}" is bound to no namespace`, start);
    if (!this.bindings.declare(prefix, uri, this.depth)) this.fail(`The prefix "${prefix}" is declared twice`, start);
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
      else this.declare(name.declares, knownNamespace(fallback).text, this.start);
    }
  }

  /** Looks up the attributes' prefixes, and checks that no name is there twice. */
  private resolveAttributes(): void {
    const { attributeCount: count, attributes } = this;
    let bits = 0;
    for (let i = 0; i < count; i++) {
      const attribute = attributes[i]!;
      const { name } = attribute;
      if (name.prefix.length > 0) {
        const namespace = this.namespaceOf(name, attribute.start);
        if (name.attributeTag.namespace !== namespace) name.attributeTag = findTag(namespace, name.local);
        attribute.tag = name.attributeTag;
      }
      const { bit, local, namespace } = attribute.tag;
      if ((bits & bit) !== 0 && count <= FEW_ATTRIBUTES) {
        for (let j = 0; j < i; j++)
          if (attributes[j]!.tag.local === local && attributes[j]!.tag.namespace === namespace) this.failAtDuplicate(i);
      }
      bits |= bit;
    }
    this.attributeBits = bits;
    if (count > FEW_ATTRIBUTES) this.checkManyAttributes();
  }

  private checkManyAttributes(): void {
    const seen = new Set<string>();
    for (let i = 0; i < this.attributeCount; i++) {
      const { local, namespace } = this.attributes[i]!.tag;
      if (seen.add(`${local} ${namespace}`).size <= i) this.failAtDuplicate(i);
    }
  }

  private namespaceOf({ prefix, binding }: RawName, offset: number): string {
    const { bindings } = this;
    if (binding.scope !== bindings.scope) {
      binding.namespace = bindings.resolve(prefix) ?? this.fail(`The prefix "${prefix}" is not declared`, offset);
      binding.scope = bindings.scope;
    }
    return binding.namespace;
  }

  private failAtDuplicate(index: number): never {
    this.fail(`The attribute ${this.attributes[index]!.name.text} is given twice`, this.attributes[index]!.start);
  }

  private readSpacedEndTag(name: RawName): void {
    const at = this.position + 2;
    const end = name.isAt(this.view, at, this.source) ? this.skipSpace(at + name.length) : -1;
    if (end >= 0 && this.bytes[end] === GREATER_THAN) this.position = end + 1;
    else this.failAtEndTag(name);
  }

  private failAtEndTag(name: RawName): never {
    const found = /^<\/[^\s<>]*\s*>/.exec(this.source.slice(this.position, this.position + 200))?.[0];
    if (found !== undefined) this.fail(`Found ${found}, expected </${name.text}>`, this.position);
    this.failExpecting(`</${name.text}>`, this.position);
  }
}

export interface Visitor {
  enter?(): void;
  text?(text: string, start: number): void;
  leave?(): void;
}

/** One step of a path: a local name, and which of that name it is among its siblings. */
export function pathStep(local: string, occurrence: number): string {
  return occurrence > 1 ? `${local}[${occurrence}]` : local;
}

/** Counts one more child called `local`, and returns its step. */
export function countStep(counts: Map<string, number>, local: string): string {
  const occurrence = (counts.get(local) ?? 0) + 1;
  counts.set(local, occurrence);
  return pathStep(local, occurrence);
}

/** Scans a document that is cut off after a fault, to find which elements are open there. */
class Retracer extends Scanner {
  override pathAt(): string {
    return '';
  }

  retrace(offset: number): string {
    const steps: string[] = [];
    const counts = [new Map<string, number>()];
    try {
      this.openDocument();
      this.walk({
        enter: () => {
          if (this.start > offset) this.fail('Past the fault', 0);
          steps.push(countStep(counts.at(-1)!, this.tag.local));
          counts.push(new Map());
        },
        leave: () => {
          if (this.isEmpty ? this.position > offset : this.position >= offset) this.fail('Past the fault', 0);
          steps.pop();
          counts.pop();
        },
      });
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
    }
    return steps.map((step) => `/${step}`).join('');
  }
}

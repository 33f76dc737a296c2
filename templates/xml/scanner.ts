import { XmlError } from '../errors.js';
import { limitMessage, type Limits } from '../limits.js';
import { Bindings } from './bindings.js';
import { collapse, isBlank, isSpace } from './characters.js';
import type { AttributeRule } from './doctype.js';
import { NAME_BYTE, RawName, rawNameAt, refreshNames } from './raw-name.js';
import { END, findTag, TEXT, XML_NAMESPACE, XMLNS_NAMESPACE, type Tag } from './tag.js';
import { BANG, GREATER_THAN, LESS_THAN, QUESTION, SLASH, TextScanner, type Surroundings } from './text-scanner.js';

const FOUR_SPACES = 0x20202020;
const FOUR_TABS = 0x09090909;
/** Up to this many, comparing each with the others is quicker than a set. */
const FEW_ATTRIBUTES = 32;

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
  /** The bits of the attributes' tags. */
  attributeBits = 0;
  readonly attributeNames: RawName[] = [];
  readonly attributeTags: Tag[] = [];
  readonly attributeValues: string[] = [];
  readonly attributeStarts: number[] = [];

  /** The names of the open elements; the root is at 1. */
  readonly names: RawName[] = [];
  /** The sibling before `tag`. */
  previous: RawName | undefined = undefined;
  private closed: RawName | undefined = undefined;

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

  /** Moves to the next child of the open element, or to its end tag, past blanks and comments. */
  advance(): void {
    const { bytes, view } = this;
    let at = this.position;
    let code = bytes[at]!;
    if (code !== LESS_THAN) {
      if (code === 0x0d) code = bytes[++at]!;
      if (code === 0x0a) at++;
      // Indentation is passed four bytes at a time, and its end found among the last four by counting bits.
      const run = bytes[at] === 0x09 ? FOUR_TABS : FOUR_SPACES;
      let others = view.getInt32(at) ^ run;
      while (others === 0) others = view.getInt32((at += 4)) ^ run;
      at += Math.clz32(others) >> 3;
      code = bytes[at]!;
      while (isSpace(code)) code = bytes[++at]!;
    }
    const next = bytes[at + 1];
    if (code !== LESS_THAN || next === BANG || next === QUESTION) this.advancePastText(at);
    else this.readTag(at);
  }

  /** Reads the start tag at `at`, or stops before the end tag there. */
  readTag(at: number): void {
    if (this.bytes[at + 1] === SLASH) {
      if (this.depth === 0) this.failExpecting('the root element', at);
      this.tag = END;
      this.start = this.position = at;
      this.previous = this.closed;
    } else this.readStartTag(at);
  }

  /** Whether an end tag comes next, with nothing before it. */
  isAtEndTag(): boolean {
    return this.isEmpty || this.bytes[this.position + 1] === SLASH;
  }

  /** Closes the open element. Its end tag must come next. */
  leave(): void {
    const name = this.names[this.depth]!;
    if (this.isEmpty) this.isEmpty = false;
    else {
      const at = this.position + 2;
      if (!name.isAt(this.view, at, this.source)) this.failAtEndTag(name);
      let end = at + name.length;
      if (this.bytes[end] !== GREATER_THAN) {
        end = this.skipSpace(end);
        if (this.bytes[end] !== GREATER_THAN) this.failAtEndTag(name);
      }
      this.position = end + 1;
    }
    if (this.bindings.depth === this.depth) this.bindings.pop();
    this.depth--;
    this.closed = name;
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
    while (this.skipCommentOrInstruction()) this.position = this.skipSpace(this.position);
    const start = this.position;
    const text = this.readText();
    if (isBlank(text)) return this.readTag(this.position);
    this.tag = TEXT;
    this.start = start;
    this.strayText = text;
  }

  private readStartTag(start: number): void {
    const { bytes, closed } = this;
    const parent = this.names[this.depth];
    let name = closed !== undefined ? closed.nextSibling : parent?.firstChild;
    if (name === undefined || !this.hasNameAt(name, start + 1)) {
      name = this.readName(start + 1, 'the name of an element');
      if (closed !== undefined) closed.nextSibling = name;
      else if (parent !== undefined) parent.firstChild = name;
    }
    if (++this.depth > this.limits.depth) this.fail(limitMessage(this.limits, 'depth'), start, 'limit-exceeded');
    this.names[this.depth] = name;
    this.previous = closed;
    this.closed = undefined;
    this.start = start;
    this.attributeCount = this.attributeBits = 0;

    const end = start + 1 + name.length;
    if (bytes[end] === GREATER_THAN && this.doctype === undefined) this.position = end + 1;
    else this.readAttributes(name, end);
    const namespace = this.namespaceOf(name, start);
    if (name.elementTag.namespace !== namespace || name.elementTag === END)
      name.elementTag = findTag(namespace, name.local);
    this.tag = name.elementTag;
  }

  private hasNameAt(name: RawName, at: number): boolean {
    return name.isAt(this.view, at, this.source) && NAME_BYTE[this.bytes[at + name.length]!] === 0;
  }

  private readName(at: number, what: string): RawName {
    return rawNameAt(this.bytes, this.view, at, this.source) ?? this.failExpecting(what, at);
  }

  private readAttributes(element: RawName, from: number): void {
    const { bytes } = this;
    let at = from;
    let last: RawName | undefined;
    for (let seen = 0; ; at = this.position) {
      const isSpaced = isSpace(bytes[at]!);
      if (isSpaced) at = this.skipSpace(at + 1);
      if (bytes[at] === GREATER_THAN) break;
      if (bytes[at] === SLASH) {
        if (bytes[++at] !== GREATER_THAN) this.failExpecting('">"', at);
        this.isEmpty = true;
        break;
      }
      if (!isSpaced) this.failExpecting('a space or ">"', at);
      if (++seen > this.limits.attributes) this.fail(limitMessage(this.limits, 'attributes'), at, 'limit-exceeded');
      let name = last !== undefined ? last.nextAttribute : element.firstAttribute;
      if (name === undefined || !this.hasNameAt(name, at)) {
        name = this.readName(at, 'the name of an attribute');
        if (last !== undefined) last.nextAttribute = name;
        else element.firstAttribute = name;
      }
      last = name;
      const equals = this.skipSpace(at + name.length);
      if (bytes[equals] !== 0x3d) this.failExpecting('"="', equals);
      this.addAttribute(name, this.readAttributeValue(this.skipSpace(equals + 1)), at);
    }
    this.position = at + 1;
    const rules = this.doctype?.attributes.get(element.text);
    if (rules !== undefined) this.applyRules(rules);
    if (this.attributeCount > 0) this.resolveAttributes();
  }

  private addAttribute(name: RawName, value: string, start: number): void {
    if (name.declares !== undefined) return this.declare(name.declares, value, start);
    const index = this.attributeCount++;
    this.attributeNames[index] = name;
    this.attributeValues[index] = value;
    this.attributeStarts[index] = start;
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
      const { text } = this.attributeNames[i]!;
      given.add(text);
      if (rules.get(text)?.isTokenized) this.attributeValues[i] = collapse(this.attributeValues[i]!);
    }
    for (const [name, { fallback }] of rules) {
      if (fallback === undefined || given.has(name)) continue;
      this.entities.spend(fallback.length, this.start);
      this.addAttribute(new RawName(name), fallback, this.start);
    }
  }

  private resolveAttributes(): void {
    const { attributeCount: count, attributeTags: tags } = this;
    let bits = 0;
    for (let i = 0; i < count; i++) {
      const name = this.attributeNames[i]!;
      if (name.prefix !== '') {
        const namespace = this.namespaceOf(name, this.attributeStarts[i]!);
        if (name.attributeTag.namespace !== namespace) name.attributeTag = findTag(namespace, name.local);
      }
      const tag = (tags[i] = name.attributeTag);
      if ((bits & tag.bit) !== 0 && count <= FEW_ATTRIBUTES) {
        for (let j = 0; j < i; j++)
          if (tags[j]!.local === tag.local && tags[j]!.namespace === tag.namespace) this.failAtDuplicate(i);
      }
      bits |= tag.bit;
    }
    this.attributeBits = bits;
    if (count > FEW_ATTRIBUTES) this.checkManyAttributes();
  }

  private checkManyAttributes(): void {
    const seen = new Set<string>();
    for (let i = 0; i < this.attributeCount; i++) {
      const { local, namespace } = this.attributeTags[i]!;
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
    this.fail(`The attribute ${this.attributeNames[index]!.text} is given twice`, this.attributeStarts[index]!);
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

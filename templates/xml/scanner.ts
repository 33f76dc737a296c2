import { limitMessage, type Limits } from '../limits.js';
import { AttributeScanner } from './attribute-scanner.js';
import { isBlank } from './characters.js';
import { ElementPath, printPath } from './element-path.js';
import { Guess, NAME_BYTE, refreshNames, type RawName } from './raw-name.js';
import { END, findTag, TEXT, type Tag } from './tag.js';
import { END_TAG, GREATER_THAN, LESS_THAN, SLASH, startsName } from './text-scanner.js';

const FOUR_SPACES = 0x20202020;
const FOUR_TABS = 0x09090909;

/**
 * A pull reader for well-formed XML with namespaces. It looks one tag ahead: after `advance`, `tag`
 * is a start tag whose attributes are read and which counts as open, or `END`, or `TEXT`.
 */
export class Scanner extends AttributeScanner {
  tag: Tag = END;
  /** The text that `TEXT` stands for. */
  strayText = '';
  readonly path = new ElementPath<RawName>();
  /** For the next start tag. */
  private guess = new Guess();

  constructor(source: string, limits: Readonly<Limits>) {
    super(source, limits);
    refreshNames();
  }

  /** Moves to the root element. */
  openDocument(): void {
    this.readProlog();
    this.readTag(this.position);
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
    const { name } = this.path.open;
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
    this.path.leave();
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

  /** Passes over the open element, through its end tag. */
  skip(): void {
    this.walk({});
  }

  /** `offset` lies in an open element, or is the start of the one that was left last. */
  pathAt(offset: number): string {
    const { levels } = this.path;
    let depth = this.path.depth + 1;
    if (levels[depth]?.start !== offset) for (depth--; depth > 0 && levels[depth]!.start > offset;) depth--;
    return printPath(this.path.stepAt(depth));
  }

  /** Goes back to `position`, where `depth` elements are open. */
  protected rewind(position: number, depth: number): void {
    while (this.bindings.depth > depth) this.bindings.pop();
    this.path.backOutOf(depth + 1);
    this.entities.markAsPaid(this.position);
    this.depth = depth;
    this.position = position;
    this.isEmpty = false;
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

  protected readStartTag(start: number): void {
    const { view, guess } = this;
    let name = guess.likely;
    let next = name.isAt(view, start + 1, this.source) ? view.getUint8(start + 1 + name.length) : 0x80;
    if (NAME_BYTE[next] === 1) {
      name = this.readName(guess, start + 1, 'the name of an element');
      next = view.getUint8(start + 1 + name.length);
    }
    const depth = ++this.depth;
    if (depth > this.limits.depth) this.fail(limitMessage(this.limits, 'depth'), start, 'limit-exceeded');
    this.guess = name.firstChild;
    this.start = start;
    this.attributeCount = this.attributeBits = this.unreadCount = 0;
    this.unread = undefined;

    const end = start + 1 + name.length;
    if (next === GREATER_THAN && this.doctype === undefined) this.position = end + 1;
    else this.readAttributes(name, end);
    if (name.scope !== this.bindings.scope) this.resolveElement(name);
    this.path.enter(name).start = start;
    this.tag = name.elementTag;
  }

  private resolveElement(name: RawName): void {
    const namespace = this.namespaceOf(name, this.start);
    if (name.elementTag.namespace !== namespace || name.elementTag === END)
      name.elementTag = findTag(namespace, name.local);
    name.scope = this.bindings.scope;
  }

  private readSpacedEndTag(name: RawName): void {
    const at = this.position + 2;
    const end = name.isAt(this.view, at, this.source) ? this.skipSpace(at + name.length) : -1;
    if (end >= 0 && this.bytes[end] === GREATER_THAN) return void (this.position = end + 1);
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

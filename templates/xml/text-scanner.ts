import { quote, XmlError, type Issue, type IssueCode } from '../errors.js';
import type { Limits } from '../limits.js';
import { copyOfText, describeCharacter, ILLEGAL_CHARACTER, isNcName, isSpace } from './characters.js';
import type { Instruction } from './document.js';
import { readDoctype, type Doctype } from './doctype.js';
import { Entities, normalizeLineEnds, type Fail } from './entities.js';
import { LineIndex, type Place } from './lines.js';
import { NAME_BYTE } from './raw-name.js';
import { returnScratch, type Scratch } from './scratch.js';
import { IN_ATTRIBUTE, IN_TEXT, byteImageOf, skipPlain } from './byte-image.js';

export const LESS_THAN = 0x3c;
export const GREATER_THAN = 0x3e;
export const SLASH = 0x2f;
const BANG = 0x21;
const QUESTION = 0x3f;
export const QUOTE = 0x22;
const AMPERSAND = 0x26;

/** `</` as a pair of bytes, the first one high. */
export const END_TAG = 0x3c2f;

/** Whether a pair of bytes is `<` and what may start a name, and so no comment, section or instruction. */
export function startsName(pair: number): boolean {
  return pair > 0x3c40 && pair <= 0x3cff;
}

const DECLARATION =
  /<\?xml\s+version\s*=\s*(["'])(1\.\d+)\1(?:\s+encoding\s*=\s*(["'])[A-Za-z][\w.-]*\3)?(?:\s+standalone\s*=\s*(["'])(?:yes|no)\4)?\s*\?>/y;

/** The part of the scanner that reads all but tags: the prolog, text, attribute values and comments. */
export abstract class TextScanner {
  declare source: string;
  position = 0;
  declare readonly limits: Readonly<Limits>;
  doctype: Doctype | undefined = undefined;
  version = '1.0';
  standalone: boolean | undefined = undefined;
  /** Those of the prolog. */
  instructions: Instruction[] | undefined = undefined;
  private isInProlog = false;
  protected copiesStrings = false;
  declare protected bytes: Uint8Array;
  declare protected view: DataView;
  declare private scratch: Scratch;
  private lines: LineIndex | undefined = undefined;
  private knownEntities: Entities | undefined = undefined;

  constructor(source: string, limits: Readonly<Limits>) {
    this.source = source.charCodeAt(0) === 0xfeff ? source.slice(1) : source;
    this.limits = limits;
    this.scratch = byteImageOf(this.source);
    this.bytes = this.scratch.bytes;
    this.view = this.scratch.view;
  }

  /** The path of the innermost element that holds `offset`, or starts there. */
  abstract pathAt(offset: number): string;

  get entities(): Entities {
    if (this.knownEntities === undefined) {
      const fail: Fail = (message, offset, code) => this.fail(message, offset, code);
      this.knownEntities = new Entities(this.limits, fail);
    }
    return this.knownEntities;
  }

  /** Hands the working memory on. The scanner is of no use afterwards. */
  release(): void {
    returnScratch(this.scratch);
  }

  /** Goes on in other text, at the same `position`. */
  load(source: string): void {
    this.release();
    this.source = source;
    this.lines = undefined;
    this.scratch = byteImageOf(source);
    this.bytes = this.scratch.bytes;
    this.view = this.scratch.view;
  }

  /** Text that goes into a value. */
  keep(text: string): string {
    return this.copiesStrings === true ? copyOfText(text) : text;
  }

  placeOf(offset: number): Place {
    return (this.lines ??= new LineIndex(this.source)).placeOf(offset);
  }

  issueAt(code: IssueCode, message: string, offset: number, path = this.pathAt(offset)): Issue {
    const { line, column } = this.placeOf(offset);
    return { code, message: copyOfText(message), path, line, column };
  }

  /** Ends the reading: nothing can be made of what follows. */
  fail(message: string, offset: number, code: IssueCode = 'malformed-xml'): never {
    throw new XmlError(this.issueAt(code, message, offset));
  }

  protected failExpecting(expected: string, offset: number): never {
    const code = this.source.codePointAt(offset);
    if (code === undefined) this.fail(`Found the end of the document, expected ${expected}`, offset);
    const character = String.fromCodePoint(code);
    if (ILLEGAL_CHARACTER.test(character)) this.failAtCharacter(offset);
    const word = /^\S*/.exec(this.source.slice(offset, offset + 20))![0];
    this.fail(`Found ${quote(word || character)}, expected ${expected}`, offset);
  }

  /** Moves to the root's start tag. */
  protected readProlog(): void {
    this.instructions = undefined;
    this.isInProlog = true;
    DECLARATION.lastIndex = 0;
    if (DECLARATION.test(this.source)) {
      this.position = DECLARATION.lastIndex;
      const standalone = this.position > 35 && /standalone\s*=\s*.(.)/.exec(this.source.slice(0, this.position));
      if (standalone) this.standalone = standalone[1] === 'y';
      if (this.source[this.source.indexOf('.') + 1] === '1') {
        this.version = '1.1';
        this.entities.allowsControls = true;
        this.loadBody(this.source, 0);
      }
    }
    this.skipMiscellany();
    if (this.bytes[this.position + 1] === BANG && this.source.startsWith('<!DOCTYPE', this.position)) {
      this.readDoctype();
      this.skipMiscellany();
    }
    this.isInProlog = false;
    if (this.bytes[this.position] !== LESS_THAN) this.failExpecting('the root element', this.position);
  }

  /** Checks what follows the root's end tag. */
  readEpilog(): void {
    this.skipMiscellany();
    if (this.position < this.source.length) this.failExpecting('nothing after the root element', this.position);
  }

  /** All character data up to the next start or end tag. */
  readText(): string {
    const { view, position: start } = this;
    let at = start - 1;
    let pair: number;
    do {
      at = skipPlain(view, at + 1, IN_TEXT);
      pair = view.getUint16(at);
    } while (pair >> 8 === 0x0a || pair >> 8 === 0x09);
    if (pair !== END_TAG && !startsName(pair)) return this.readRichText(at);
    this.position = at;
    return this.source.slice(start, at);
  }

  /** The quoted value at `start`. Moves past its closing quote. */
  protected readAttributeValue(start: number): string {
    const { view } = this;
    const mark = view.getUint8(start);
    if (mark !== QUOTE && mark !== 0x27) this.failExpecting('a quoted attribute value', start);
    let text = '';
    this.position = start + 1;
    for (let at = start + 1; ; at = Math.max(at + 1, this.position)) {
      at = skipPlain(view, at, IN_ATTRIBUTE);
      const code = view.getUint8(at);
      if (code === mark) {
        text += this.source.slice(this.position, at);
        this.position = at + 1;
        return text;
      }
      if (code === LESS_THAN) this.fail('Found "<" in an attribute value; write it as &lt;', at);
      if (code === AMPERSAND) text += this.takeReference(at, true);
      else if (code < 0x20) text += this.takeControl(at, ' ', 'the closing quote');
    }
  }

  protected skipSpace(from: number): number {
    let at = from;
    while (isSpace(this.bytes[at]!)) at++;
    return at;
  }

  /** Text with references, carriage returns, CDATA sections or comments; plain as far as `from`. */
  private readRichText(from: number): string {
    const { bytes, view, source } = this;
    let text = '';
    for (let at = from; ; at = this.position) {
      for (let code = bytes[at]!; code !== LESS_THAN; code = bytes[at]!) {
        if (code === AMPERSAND) text += this.takeReference(at, false);
        else if (code === GREATER_THAN && at - 2 >= this.position && source.startsWith(']]', at - 2))
          this.fail('Found "]]>" in text; write it as ]]&gt;', at - 2);
        else if (code < 0x20 && code !== 0x0a && code !== 0x09) text += this.takeControl(at, '\n', 'an end tag');
        at = skipPlain(view, Math.max(at + 1, this.position), IN_TEXT);
      }
      text += source.slice(this.position, at);
      this.position = at;
      if (bytes[at + 1] === BANG && source.startsWith('<![CDATA[', at)) {
        text += normalizeLineEnds(this.readSection(at + 9, ']]>'));
      } else if (!this.skipCommentOrInstruction()) return text;
    }
  }

  /** The text from `position` through the reference at `at`. Moves past it. */
  private takeReference(at: number, inAttribute: boolean): string {
    const { bytes, source, position } = this;
    let end = at + (bytes[at + 1] === 0x23 ? 2 : 1);
    while (NAME_BYTE[bytes[end]!] === 1) end++;
    this.position = end + 1;
    return (
      source.slice(position, at) +
      this.entities.reference(bytes[end] === 0x3b ? source.slice(at + 1, end) : '', at, inAttribute)
    );
  }

  /** The text from `position` through the control character at `at`, which must be white space. Moves past it. */
  private takeControl(at: number, replacement: string, expected: string): string {
    const { bytes, source, position } = this;
    if (!isSpace(bytes[at]!)) this.failExpecting(expected, at);
    this.position = at + 1;
    return source.slice(position, at) + (bytes[at] === 0x0d && bytes[at + 1] === 0x0a ? '' : replacement);
  }

  protected skipMiscellany(): void {
    do this.position = this.skipSpace(this.position);
    while (this.skipCommentOrInstruction());
  }

  private skipCommentOrInstruction(): boolean {
    const { bytes, position: start } = this;
    if (bytes[start] !== LESS_THAN) return false;
    if (bytes[start + 1] === BANG && bytes[start + 2] === 0x2d && bytes[start + 3] === 0x2d) {
      this.readSection(start + 4, '--');
      if (bytes[this.position++] !== GREATER_THAN) this.fail('Found "--" inside a comment', this.position - 1);
      return true;
    }
    if (bytes[start + 1] !== QUESTION) return false;
    const inside = this.readSection(start + 2, '?>');
    const target = /^\S*/.exec(inside)![0];
    if (target.toLowerCase() === 'xml') {
      const fault = start === 0 ? 'is malformed' : 'must come first; remove the blank lines or text before it';
      this.fail(`The XML declaration ${fault}`, start);
    }
    if (!isNcName(target.replaceAll(':', '_'))) this.failExpecting('the name of a processing instruction', start + 2);
    if (this.isInProlog) {
      const data = normalizeLineEnds(inside.slice(target.length)).replace(/^[ \t\n]+/, '');
      (this.instructions ??= []).push({ target: this.keep(target), data: this.keep(data) });
    }
    return true;
  }

  /** The text from `start` to `closer`. Moves past the closer. */
  private readSection(start: number, closer: string): string {
    const end = this.source.indexOf(closer, start);
    if (end < 0) this.failExpecting(`"${closer}"`, this.source.length);
    this.checkCharacters(start, end);
    this.position = end + closer.length;
    return this.source.slice(start, end);
  }

  private checkCharacters(start: number, end: number): void {
    const { bytes, view } = this;
    for (let at = start; (at = skipPlain(view, at, IN_TEXT)) < end; at++) {
      if (bytes[at]! < 0x20 && !isSpace(bytes[at]!)) this.failAtCharacter(at);
    }
  }

  private failAtCharacter(offset: number): never {
    const character = describeCharacter(this.source.charCodeAt(offset));
    this.fail(`Found the character ${character}, which XML does not allow`, offset);
  }

  private readDoctype(): void {
    const { source, position: start, entities } = this;
    this.doctype = readDoctype(source, start, entities, (message, offset, code) => this.fail(message, offset, code));
    const end = (this.position = start + this.doctype.text.length);
    this.checkCharacters(start, end);
    if (entities.declared.size > 0) this.loadBody(source, end);
  }

  /** Loads text in which, from `start` on, the prolog's version and entities apply. */
  protected loadBody(source: string, start: number): void {
    this.load(this.version === '1.1' ? source.replace(/\r?\x85|\u2028/g, '\n') : source);
    if (this.doctype === undefined) return;
    const body = this.source.slice(start);
    const inlined = this.entities.inlineMarkup(body, start);
    if (inlined !== body) this.load(this.source.slice(0, start) + inlined);
  }
}

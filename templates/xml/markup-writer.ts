/* eslint-disable no-control-regex -- control characters are what is looked for */
import { placelessError, type IssueCode } from '../errors.js';
import { describeCharacter, SPECIAL_IN_ATTRIBUTE } from './characters.js';
import { CLOSED, IN_TAG, IN_VALUE, Piece, JoinedMarkup } from './joined-markup.js';
import type { Spelling } from './spelling.js';

/** Pieces are joined this often, so that they die young. */
const CHUNK = 1 << 15;

const CLOSER = new Piece(['', '>', '">'], CLOSED);
/** By state. */
const EMPTY = ([CLOSED, IN_TAG, IN_VALUE] as const).map((state) => new JoinedMarkup([], state));

/** A carriage return, and in an attribute any white space but a blank, would not survive reading. */
const SPECIAL_IN_TEXT = /[^\t\n -%'-;=?-~\xA0-\u2027\u2029-\uD7FF\uE000-\uFFFD]/;
const RARE = /[\0-\x08\x0B-\x1F\x7F-\x9F\u2028\uD800-\uDFFF\uFFFE\uFFFF]/;
const NAMED: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\n': '&#10;',
  '\t': '&#9;',
};

const NAMED_IN_ATTRIBUTE = Object.keys(NAMED);
const NAMED_IN_TEXT = NAMED_IN_ATTRIBUTE.slice(0, 3);

/** The part of the writer that turns text into markup. */
export class MarkupWriter {
  /** All that is written is in these three, in this order. */
  private done = '';
  private out = '';
  private pending = EMPTY[CLOSED]!;
  /** XML 1.1 holds control characters as references. */
  allowsControls = false;
  /** Whether text with nothing to escape can go out as it is, which an encoding or CDATA rules out. */
  trustsPlain = true;
  /** Which characters the encoding has, where that is not all. */
  canEncode: ((character: string) => boolean) | undefined = undefined;

  /** Tells of an issue after which a draft can go on. `step` extends the path of the open element. */
  report(code: IssueCode, message: string, _step = ''): void {
    this.fail(code, message);
  }

  fail(code: IssueCode, message: string): never {
    throw placelessError(code, message);
  }

  /** How many characters `take` would give. */
  get size(): number {
    return this.done.length + this.out.length + this.pending.text.length;
  }

  /** All that was written since the last call. */
  take(): string {
    this.raw('');
    const text = this.done + this.out;
    this.done = this.out = '';
    return text;
  }

  /** Writes an element's name, after which it takes attributes. */
  openTag({ start }: Spelling): void {
    this.put(start);
  }

  /** `escaped` is the value as markup. */
  addAttribute({ start, afterValue }: Spelling, escaped: string): void {
    this.put(start);
    this.putValue(escaped, afterValue);
  }

  addDeclaration(prefix: string, namespace: string): void {
    const quote = this.pending.state === IN_VALUE ? '"' : '';
    this.putValue(`${quote} xmlns${prefix && ':'}${prefix}="${this.escapeAttribute(namespace)}`, EMPTY[IN_VALUE]!);
  }

  closeStartTag(): void {
    if (this.pending.state !== CLOSED) this.put(CLOSER);
  }

  endTag({ end }: Spelling): void {
    this.put(end);
  }

  /** To be called after each element of a list. */
  joinPieces(): void {
    // Running a pattern over a string makes the engine join its pieces.
    if (this.out.length > CHUNK && /^/.test(this.out)) [this.done, this.out] = [this.done + this.out, ''];
  }

  /** `context` is the element that was opened or closed last. */
  characters(text: string, context?: Spelling): void {
    this.markup(this.escapeText(text), context);
  }

  /** Writes text that is escaped already. */
  markup(escaped: string, context?: Spelling): void {
    if (escaped === '') return;
    this.closeStartTag();
    this.putValue(escaped, context === undefined ? EMPTY[CLOSED]! : context.afterValue);
  }

  escapeText(text: string): string {
    return this.canEncode === undefined && !SPECIAL_IN_TEXT.test(text) ? text : this.escape(text, SPECIAL_IN_TEXT);
  }

  escapeAttribute(text: string): string {
    return this.canEncode === undefined && !SPECIAL_IN_ATTRIBUTE.test(text)
      ? text
      : this.escape(text, SPECIAL_IN_ATTRIBUTE);
  }

  protected put(piece: Piece): void {
    const { pending } = this;
    this.pending =
      pending.piece === piece
        ? pending.next
        : pending.secondPiece === piece
          ? pending.secondNext
          : this.putUnexpected(piece);
  }

  protected putValue(escaped: string, after: JoinedMarkup): void {
    this.out = this.out + this.pending.text + escaped;
    this.pending = after;
  }

  /** Writes markup that leaves the state as it is. */
  protected raw(markup: string): void {
    this.putValue(markup, EMPTY[this.pending.state]!);
  }

  /** Goes on as if the name of a start tag had been written. */
  protected skipName(): void {
    this.pending = EMPTY[IN_TAG]!;
  }

  private putUnexpected(piece: Piece): JoinedMarkup {
    const { pending } = this;
    const next = pending.branch(piece);
    if (next !== undefined) return next;
    this.out += pending.text;
    return piece.aloneAfter(pending.state);
  }

  private escape(text: string, special: RegExp): string {
    const { canEncode } = this;
    let escaped = text;
    if (RARE.test(text)) escaped = this.escapeRare(text, special);
    else
      for (const character of special === SPECIAL_IN_TEXT ? NAMED_IN_TEXT : NAMED_IN_ATTRIBUTE)
        if (text.includes(character)) escaped = escaped.replaceAll(character, NAMED[character]!);
    return canEncode === undefined
      ? escaped
      : escaped.replace(/[^\0-[\]-}]/gu, (character) =>
          canEncode(character) ? character : `&#${character.codePointAt(0)};`,
        );
  }

  private escapeRare(text: string, special: RegExp): string {
    return text.replace(new RegExp(special, 'g'), (character, at: number) => {
      const named = NAMED[character];
      if (named !== undefined) return named;
      const code = character.charCodeAt(0);
      if (code >= 0xd800 && (text.codePointAt(code < 0xdc00 ? at : at - 1) ?? 0) > 0xffff && code < 0xe000)
        return character;
      const isLegal = code < 0x20 ? character === '\r' || (this.allowsControls && code > 0) : code < 0xd800;
      if (isLegal) return `&#${code};`;
      this.report('invalid-character', `Found the character ${describeCharacter(code)}, which XML cannot hold`);
      return '\uFFFD';
    });
  }
}

import { placelessError, type IssueCode } from '../errors.js';
import { anyBut, describeCharacter, PLAIN, runSkipper, SPECIAL_IN_ATTRIBUTE, unitsOf } from './characters.js';
import { CLOSED, IN_TAG, IN_VALUE, Piece, JoinedMarkup } from './joined-markup.js';
import type { Spelling } from './spelling.js';

/** Pieces are joined this often, so that they die young. */
const CHUNK = 1 << 15;

const CLOSER = new Piece(['', '>', '">'], CLOSED);
/** By state. */
const EMPTY = ([CLOSED, IN_TAG, IN_VALUE] as const).map((state) => new JoinedMarkup('', state));

const SPECIAL_IN_TEXT = anyBut(`\t\n "${PLAIN}`);
const COMMON = `\t\n "&<>${PLAIN}`;
const skipCommon = runSkipper(COMMON);
const RARE = new RegExp(`[^${COMMON}\\u{10000}-\\u{10FFFF}]`, 'gu');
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
  private pending: JoinedMarkup = undefined as never;
  /** XML 1.1 holds control characters as references. */
  allowsControls = false;
  /** Whether text with nothing to escape can go out as it is, which an encoding or CDATA rules out. */
  trustsPlain = true;
  /** Which characters the encoding has, where that is not all. */
  canEncode: ((character: string) => boolean) | undefined = undefined;

  constructor() {
    // Having held something else, the field takes a node without the engine looking into it.
    this.pending = EMPTY[CLOSED]!;
  }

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
  openTag(spelling: Spelling): void {
    this.put(spelling);
  }

  /** Writes an attribute, or a whole element that has only text. `escaped` is the value as markup. */
  putNamed(spelling: Spelling, escaped: string): void {
    const { pending } = this;
    const step = spelling === pending.piece ? pending : this.stepBy(spelling);
    this.out = this.out + step.beforeValue + escaped;
    this.pending = step.afterValue!;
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
    if (unitsOf(escaped) === 0) return;
    const { pending } = this;
    const before =
      pending.state === CLOSED ? pending.text : (CLOSER === pending.piece ? pending : this.stepBy(CLOSER)).beforeValue;
    this.out = this.out + before + escaped;
    this.pending = context === undefined ? EMPTY[CLOSED]! : context.afterText;
  }

  escapeText(text: string): string {
    return this.isSurelyPlain(text, SPECIAL_IN_TEXT) ? text : this.escape(text, NAMED_IN_TEXT);
  }

  escapeAttribute(text: string): string {
    return this.isSurelyPlain(text, SPECIAL_IN_ATTRIBUTE) ? text : this.escape(text, NAMED_IN_ATTRIBUTE);
  }

  protected put(piece: Piece): void {
    const { pending } = this;
    this.pending = (piece === pending.piece ? pending : this.stepBy(piece)).next!;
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

  private stepBy(piece: Piece): JoinedMarkup {
    const { pending } = this;
    const step = pending.branch(piece);
    if (step !== undefined) return step;
    this.out += pending.text;
    return piece.aloneAfter(pending.state);
  }

  /** A long text is not tested, since escaping it takes just one pattern too. */
  private isSurelyPlain(text: string, special: RegExp): boolean {
    return this.canEncode === undefined && unitsOf(text) < 200 && !special.test(text);
  }

  private escape(text: string, named: string[]): string {
    const { canEncode } = this;
    let escaped = text;
    for (const character of named)
      if (text.includes(character)) escaped = escaped.replaceAll(character, NAMED[character]!);
    if (text.slice(skipCommon(text, 0)).search(RARE) >= 0)
      escaped = escaped.replace(RARE, (character) => this.escapeRare(character.charCodeAt(0)));
    return canEncode === undefined
      ? escaped
      : escaped.replace(/[^\0-[\]-}]/gu, (character) =>
          canEncode(character) ? character : `&#${character.codePointAt(0)};`,
        );
  }

  private escapeRare(code: number): string {
    if (code < 0x20 ? code === 0x0d || (this.allowsControls && code > 0) : code < 0xd800) return `&#${code};`;
    this.report('invalid-character', `Found the character ${describeCharacter(code)}, which XML cannot hold`);
    return '\uFFFD';
  }
}

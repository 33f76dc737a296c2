/* eslint-disable no-control-regex -- control characters are what is looked for */
import { placelessError, type IssueCode } from '../errors.js';
import { ANY_TEXT } from '../values/usual.js';
import { describeCharacter } from '../xml/characters.js';
import { CLOSED, IN_TAG, IN_VALUE, type Spelling, type TagState } from './spelling.js';

/** Pieces are joined this often, so that they die young. */
const CHUNK = 1 << 15;

const CLOSERS = ['', '>', '">'] as const;
const EMPTY_CLOSERS = ['', '/>', '"/>'] as const;

/** A carriage return, and in an attribute any white space but a blank, would not survive reading. */
const SPECIAL_IN_TEXT = /[^\t\n -%'-;=?-~\xA0-\u2027\u2029-\uD7FF\uE000-\uFFFD]/;
const SPECIAL_IN_ATTRIBUTE = ANY_TEXT.doubt;
const RARE = /[\0-\x08\x0B-\x1F\x7F-\x9F\u2028\uD800-\uDFFF\uFFFE\uFFFF]/;
const NAMED: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\n': '&#10;',
  '\t': '&#9;',
};
const USUAL_IN_ATTRIBUTE = Object.entries(NAMED);
const USUAL_IN_TEXT = USUAL_IN_ATTRIBUTE.slice(0, 3);

/**
 * The part of the writer that turns text into markup. The cost lies in the number of pieces, so a
 * closing quote or bracket is held back, and goes out as part of whatever comes next.
 */
export class MarkupWriter {
  protected out = '';
  protected state: TagState = CLOSED;
  private done = '';
  /** XML 1.1 holds control characters as references. */
  allowsControls = false;

  /** Tells of an issue after which a draft can go on. `step` extends the path of the open element. */
  report(code: IssueCode, message: string, _step = ''): void {
    this.fail(code, message);
  }

  fail(code: IssueCode, message: string): never {
    throw placelessError(code, message);
  }

  /** How many characters `take` would give. */
  get size(): number {
    return this.done.length + this.out.length;
  }

  /** All that was written since the last call. */
  take(): string {
    const text = this.done + this.out;
    this.done = this.out = '';
    return text;
  }

  /** Writes an element's name, after which it takes attributes. */
  openTag({ starts }: Spelling): void {
    this.out += starts[this.state];
    this.state = IN_TAG;
  }

  /** `escaped` is the value as markup. */
  addAttribute({ starts }: Spelling, escaped: string): void {
    this.out = this.out + starts[this.state] + escaped;
    this.state = IN_VALUE;
  }

  declare(prefix: string, namespace: string): void {
    this.out += `${this.state === IN_VALUE ? '"' : ''} xmlns${prefix && ':'}${prefix}="${this.escapeAttribute(namespace)}`;
    this.state = IN_VALUE;
  }

  closeStartTag(): void {
    if (this.state === CLOSED) return;
    this.out += CLOSERS[this.state];
    this.state = CLOSED;
  }

  endTag({ end }: Spelling): void {
    this.out += this.state === CLOSED ? end : EMPTY_CLOSERS[this.state];
    this.state = CLOSED;
  }

  /** To be called after each element of a list. */
  joinPieces(): void {
    // Running a pattern over a string makes the engine join its pieces.
    if (this.out.length > CHUNK && /^/.test(this.out)) this.done = this.take();
  }

  characters(text: string): void {
    this.markup(this.escapeText(text));
  }

  /** Writes text that is escaped already. */
  markup(escaped: string): void {
    if (escaped.length === 0) return;
    this.closeStartTag();
    this.out += escaped;
  }

  escapeText(text: string): string {
    return !SPECIAL_IN_TEXT.test(text) ? text : this.escape(text, SPECIAL_IN_TEXT);
  }

  escapeAttribute(text: string): string {
    return !SPECIAL_IN_ATTRIBUTE.test(text) ? text : this.escape(text, SPECIAL_IN_ATTRIBUTE);
  }

  private escape(text: string, special: RegExp): string {
    if (!RARE.test(text)) {
      let escaped = text;
      for (const [character, reference] of special === SPECIAL_IN_TEXT ? USUAL_IN_TEXT : USUAL_IN_ATTRIBUTE) {
        if (escaped.includes(character)) escaped = escaped.replaceAll(character, reference);
      }
      return escaped;
    }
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

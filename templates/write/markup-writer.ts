/* eslint-disable no-control-regex -- control characters are what is looked for */
import { placelessError, type IssueCode } from '../errors.js';
import { byteTable, describeCharacter } from '../xml/characters.js';
import { Output } from './output.js';

const PLAIN_TEXT = byteTable(/[\t\n -%'-;=?-~]/);
const PLAIN_ATTRIBUTE = byteTable(/[ !#-%'-;=?-~]/);
const PLAIN_MARKUP = byteTable(/[\t\n\r -~]/);

/** A carriage return, and in an attribute any white space but a blank, would not survive reading. */
const SPECIAL_IN_TEXT = /[\0-\x08\x0B-\x1F&<>\x7F-\x9F\u2028\uD800-\uDFFF\uFFFE\uFFFF]/g;
const SPECIAL_IN_ATTRIBUTE = /[\0-\x1F"&<>\x7F-\x9F\u2028\uD800-\uDFFF\uFFFE\uFFFF]/g;
const NAMED: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** The part of the writer that turns text into markup. */
export class MarkupWriter {
  readonly out = new Output();
  /** Whether a start tag still takes attributes. */
  isOpen = false;
  /** XML 1.1 holds control characters as references. */
  allowsControls = false;
  writesFullEmptyElements = false;

  /** Tells of an issue after which a draft can go on. `step` extends the path of the open element. */
  report(code: IssueCode, message: string, _step = ''): void {
    this.fail(code, message);
  }

  fail(code: IssueCode, message: string): never {
    throw placelessError(code, message);
  }

  closeStartTag(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.out.byte(0x3e);
  }

  /** Ends an element that has no content, where the short form is wanted. Tells whether it did. */
  closeEmptyTag(): boolean {
    if (this.writesFullEmptyElements) this.closeStartTag();
    if (!this.isOpen) return false;
    this.isOpen = false;
    this.out.byte(0x2f);
    this.out.byte(0x3e);
    return true;
  }

  /** Writes what is markup already. */
  markup(text: string): void {
    if (!this.out.tryCopy(text, PLAIN_MARKUP)) this.out.insert(text);
  }

  characters(text: string): void {
    if (text === '') return;
    this.closeStartTag();
    if (!this.out.tryCopy(text, PLAIN_TEXT)) this.out.insert(this.escape(text, SPECIAL_IN_TEXT));
  }

  /** Writes an attribute's value and its closing quote. */
  attributeValue(text: string): void {
    if (!this.out.tryCopy(text, PLAIN_ATTRIBUTE)) this.out.insert(this.escapeAttribute(text));
    this.out.byte(0x22);
  }

  escapeAttribute(text: string): string {
    return this.escape(text, SPECIAL_IN_ATTRIBUTE);
  }

  protected escape(text: string, special: RegExp): string {
    special.lastIndex = 0;
    if (!special.test(text)) return text;
    return text.replace(special, (character, at: number) => {
      const named = NAMED[character];
      if (named !== undefined) return named;
      const code = character.charCodeAt(0);
      if (code >= 0xd800 && (text.codePointAt(code < 0xdc00 ? at : at - 1) ?? 0) > 0xffff && code < 0xe000)
        return character;
      const isLegal = code < 0x20 ? '\t\n\r'.includes(character) || (this.allowsControls && code > 0) : code < 0xd800;
      if (isLegal) return `&#${code};`;
      this.report('invalid-character', `Found the character ${describeCharacter(code)}, which XML cannot hold`);
      return '\uFFFD';
    });
  }
}

import type { IssueCode } from '../errors.js';
import { quote } from '../errors.js';
import { limitMessage, type Limits } from '../limits.js';
import { ILLEGAL_CHARACTER, replaceSpace } from './characters.js';

export type Fail = (message: string, offset: number, code?: IssueCode) => never;

const PREDEFINED = new Map([
  ['lt', '<'],
  ['gt', '>'],
  ['amp', '&'],
  ['quot', '"'],
  ['apos', "'"],
]);
const REFERENCE = /&(?:([^\s&;<]+);)?/g;
const SECTION_OR_REFERENCE = /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?(?:\?>|$)|&([^\s&;<]+);/g;
const SUPPLY = 'the read option entities can supply it';
const DEEPEST = 64;

/** A document's entities, and the budget for expanding them. */
export class Entities {
  /** Replacement texts. An external entity has null: it is never opened. */
  readonly declared = new Map<string, string | null>();
  /** Plain texts for the entities that the document does not declare, or declares as external. */
  supplied: Readonly<Record<string, string>> = {};
  /** XML 1.1 allows references to control characters. */
  allowsControls = false;
  spent = 0;
  paidUntil = 0;
  readonly open: string[] = [];
  declare private readonly limits: Readonly<Limits>;
  declare private readonly fail: Fail;

  constructor(limits: Readonly<Limits>, fail: Fail) {
    this.limits = limits;
    this.fail = fail;
  }

  /** Character data, which starts at `offset`, with its line ends normalised and references resolved. */
  text(raw: string, offset: number): string {
    return this.resolve(normalizeLineEnds(raw), offset, false);
  }

  attribute(raw: string, offset: number): string {
    return this.resolve(replaceSpace(normalizeLineEnds(raw)), offset, true);
  }

  /** Puts the entities that hold markup in place of their references, so that it is scanned as markup. */
  inlineMarkup(source: string, offset: number): string {
    if (![...this.declared.values()].some((text) => text?.includes('<'))) return source;
    return source.replace(SECTION_OR_REFERENCE, (whole, name: string | undefined, at: number) => {
      if (name === undefined || PREDEFINED.has(name) || !/[<&]/.test(this.declared.get(name) ?? '')) return whole;
      const place = this.open.length > 0 ? offset : offset + at;
      const inlined = this.within(name, place, (text) => this.inlineMarkup(text, place));
      return inlined.includes('<') ? inlined : whole;
    });
  }

  /** The character that `#65` or `#x41` stands for. */
  character(name: string, offset: number): string {
    const code = /^#(?:\d+|x[\da-fA-F]+)$/.test(name) ? Number(`0${name.slice(1)}`) : NaN;
    const character = code <= 0x10ffff ? String.fromCodePoint(code) : '\0';
    if (ILLEGAL_CHARACTER.test(character) && !(this.allowsControls && code > 0 && code < 0x20)) {
      this.fail(`Found ${quote(`&${name};`)}, which names no character that XML allows`, offset);
    }
    return character;
  }

  spend(characters: number, offset: number): void {
    if (offset < this.paidUntil) return;
    this.spent += characters + 1;
    if (this.spent > this.limits.entityExpansion) {
      this.fail(limitMessage(this.limits, 'entityExpansion'), offset, 'limit-exceeded');
    }
  }

  /** The text before `offset` has been expanded once, and costs nothing when it is read again. */
  markAsPaid(offset: number): void {
    this.paidUntil = Math.max(this.paidUntil, offset);
  }

  /** What `&name;` stands for. The name is empty where the ampersand starts no reference. */
  reference(name: string, offset: number, inAttribute: boolean): string {
    const predefined = PREDEFINED.get(name);
    if (predefined !== undefined) return predefined;
    if (name === '') this.fail('Found "&" that starts no reference; write it as &amp;', offset);
    if (name.startsWith('#')) return this.character(name, offset);
    const supplied = typeof this.declared.get(name) === 'string' ? undefined : this.supplied[name];
    if (typeof supplied === 'string') {
      // One that is no longer than its reference adds nothing to the document.
      if (supplied.length > name.length + 2) this.spend(supplied.length, offset);
      return supplied;
    }
    return this.within(name, offset, (replacement) => {
      if (replacement.includes('<')) this.fail(`The entity &${name}; puts "<" where it cannot stand`, offset);
      return this.resolve(inAttribute ? replaceSpace(replacement) : replacement, offset, inAttribute);
    });
  }

  private resolve(text: string, offset: number, inAttribute: boolean): string {
    return text.includes('&')
      ? text.replace(REFERENCE, (_, name: string = '') => this.reference(name, offset, inAttribute))
      : text;
  }

  private within(name: string, offset: number, expand: (replacement: string) => string): string {
    const replacement = this.declared.get(name);
    if (replacement === undefined)
      this.fail(`The entity ${quote(`&${name};`)} is not declared in the document; ${SUPPLY}`, offset);
    if (replacement === null)
      this.fail(`The entity &${name}; is external, and those are never opened; ${SUPPLY}`, offset);
    if (this.open.includes(name)) this.fail(`The entity &${name}; refers to itself`, offset);
    if (this.open.length >= DEEPEST) this.fail(`Entities nest more than ${DEEPEST} deep`, offset, 'limit-exceeded');
    this.spend(replacement.length, offset);
    this.open.push(name);
    const expanded = expand(replacement);
    this.open.pop();
    return expanded;
  }
}

/** Gives the next part of a stream the budget of a document. */
export function renewBudget(entities: Entities): void {
  entities.spent = entities.paidUntil = entities.open.length = 0;
}

export function normalizeLineEnds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

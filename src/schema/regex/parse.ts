/**
 * Parses the regular expressions of XML Schema, part 2, appendix F, and what schemas borrow from those of .NET and
 * Perl. What cannot be matched in linear time is widened, so that no value that its author meant is refused.
 */
import { blockRanges } from './blocks.js';
import { classOf, complementOf, MULTI_ESCAPES, single, type CharacterClass, type ClassItem } from './classes.js';

export type { CharacterClass, ClassItem };

export type Pattern =
  | CharacterClass
  | { kind: 'sequence' | 'choice'; parts: Pattern[] }
  | { kind: 'repeat'; min: number; max: number; part: Pattern };

export interface Reading {
  pattern: Pattern;
  /** Whether it has a `^` at its start or a `$` at its end, which XML Schema takes for plain characters. */
  hasAnchors: boolean;
  /** The pieces, as written, that only another dialect has. */
  borrowed: string[];
  /** Those of them that are left out of the match. */
  unchecked: string[];
}

export class PatternError extends Error {}

/** Thrown at a piece that leaves nothing of the pattern to check. */
class Uncheckable extends Error {}

const CATEGORY = /^(?:L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfons]?)$/;
const SINGLE_ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };
const BORROWED_ESCAPES: Record<string, string> = { f: '\f', v: '\v', a: '\x07', e: '\x1b' };
const QUANTIFIERS: Record<string, [number, number]> = { '?': [0, 1], '*': [0, Infinity], '+': [1, Infinity] };
const NOTHING: Pattern = { kind: 'sequence', parts: [] };
const ANYTHING: Pattern = { kind: 'repeat', min: 0, max: Infinity, part: classOf([[0, 0x10ffff]]) };

/** Throws PatternError where the text is a pattern in no dialect. */
export function readPattern(text: string): Reading {
  const literal = new Parser(text, false).parse();
  if (!literal.hasAnchors && literal.borrowed.length === 0) return literal;
  const meant = new Parser(/^\/(\^.*\$)\/$/s.exec(text)?.[1] ?? text, true).parse();
  const isStandardToo = literal.borrowed.length === 0;
  return {
    ...literal,
    pattern: isStandardToo ? { kind: 'choice', parts: [meant.pattern, literal.pattern] } : meant.pattern,
  };
}

export function parsePattern(text: string): Pattern {
  return readPattern(text).pattern;
}

class Parser {
  private readonly text: string;
  /** Whether `^`, `$` and `\w` mean what they do in Perl. */
  private readonly isPerl: boolean;
  private readonly reading: Reading = { pattern: ANYTHING, hasAnchors: false, borrowed: [], unchecked: [] };
  private at = 0;

  constructor(text: string, isPerl: boolean) {
    this.text = text;
    this.isPerl = isPerl;
  }

  parse(): Reading {
    this.reading.hasAnchors = /^\/\^.*\$\/$/s.test(this.text);
    try {
      this.reading.pattern = this.choice();
      if (this.at < this.text.length) this.fail('")" closes no group');
    } catch (error) {
      if (!(error instanceof Uncheckable)) throw error;
      this.reading.borrowed.push(error.message);
      this.reading.unchecked = [this.text];
    }
    return this.reading;
  }

  private get next(): string | undefined {
    return this.text[this.at];
  }

  private take(fault: string): string {
    const character = String.fromCodePoint(this.text.codePointAt(this.at) ?? this.fail(fault));
    this.at += character.length;
    return character;
  }

  private accept(character: string): boolean {
    return this.next === character && ++this.at > 0;
  }

  private match(sticky: RegExp): RegExpExecArray | null {
    sticky.lastIndex = this.at;
    const found = sticky.exec(this.text);
    if (found) this.at = sticky.lastIndex;
    return found;
  }

  /** Like `match`, for a piece of another dialect. */
  private borrow(sticky: RegExp): RegExpExecArray | null {
    const found = this.match(sticky);
    if (found) this.reading.borrowed.push(found[0]);
    return found;
  }

  private widen(start: number, to: Pattern): Pattern {
    this.reading.unchecked.push(this.text.slice(start, this.at));
    return to;
  }

  private giveUpAt(sticky: RegExp): void {
    const found = this.match(sticky);
    if (found) throw new Uncheckable(found[0]);
  }

  private fail(fault: string): never {
    throw new PatternError(`${fault} (at character ${Math.min(this.at + 1, this.text.length)})`);
  }

  private choice(): Pattern {
    const parts = [this.sequence()];
    while (this.accept('|')) parts.push(this.sequence());
    return parts.length === 1 ? parts[0]! : { kind: 'choice', parts };
  }

  private sequence(): Pattern {
    const parts: Pattern[] = [];
    while (this.next !== undefined && this.next !== '|' && this.next !== ')') parts.push(this.piece());
    return parts.length === 1 ? parts[0]! : { kind: 'sequence', parts };
  }

  private piece(): Pattern {
    const part = this.atom();
    const simple = QUANTIFIERS[this.next ?? ''];
    if (simple !== undefined) this.at++;
    const bounds = simple ?? this.quantity();
    if (bounds === undefined) return part;
    // A lazy or possessive count takes no whole text that a greedy one does not.
    this.borrow(/[?+]/y);
    return part === NOTHING ? part : { kind: 'repeat', min: bounds[0], max: bounds[1], part };
  }

  private quantity(): [number, number] | undefined {
    const count = this.match(/\{(\d+)(,?)(\d*)\}/y) ?? this.borrow(/\{ *(?=,? *\d)(\d*) *(,?) *(\d*) *\}/y);
    if (count === null) return undefined;
    const [, least, comma, most] = count;
    const bounds: [number, number] = [Number(least), comma && !most ? Infinity : Number(most || least)];
    return bounds[0] <= bounds[1] ? bounds : this.fail('a count runs backwards');
  }

  /** A `^` or `$` that starts or ends a branch. One that is counted, or is a branch by itself, is meant as a sign. */
  private isAtAnchor(): boolean {
    if (this.next !== '^' && this.next !== '$') return false;
    const [before, after] = [this.text.slice(0, this.at), this.text.slice(this.at + 1)];
    const isFirst = /(?:^|(?<!\\)\||^\^)(?:\((?:\?:)?|\(\?[a-z-]+\))*$/.test(before);
    const isLast = /^\)*(?:\||$)/.test(after);
    if (this.next === '$') return isLast && (!isFirst || before.endsWith('^'));
    return isFirst && !isLast && !/^[?*+{]/.test(after);
  }

  private atom(): Pattern {
    const start = this.at;
    if (this.isAtAnchor()) {
      this.reading.hasAnchors = true;
      if (this.isPerl && this.take('')) return NOTHING;
    }
    if (this.borrow(/\\[AzZ]|\(\?#[^)]*\)/y)) return NOTHING;
    if (this.borrow(/\\[bBG]/y)) return this.widen(start, NOTHING);
    if (this.borrow(/\\[1-9]\d*|\\k[<'{]\w+[>'}]|\(\?P=\w+\)/y)) return this.widen(start, ANYTHING);
    const quoted = this.borrow(/\\Q(.*?)(?:\\E|$)/sy);
    if (quoted) return { kind: 'sequence', parts: [...quoted[1]!].map((character) => classOf([single(character)])) };
    if (/[?*+]/.test(this.next!) || this.quantity()) this.fail(`"${this.text[start]}" has nothing to repeat`);
    if (this.accept('[')) return this.characterClass();
    if (this.next === '(') return this.group(start);
    if (this.accept('.')) return classOf([single('\n'), single('\r')], true);
    const member = this.member('{}]', true);
    return classOf(typeof member === 'number' ? [[member, member]] : member);
  }

  private group(start: number): Pattern {
    this.giveUpAt(/\(\?(?:[a-zA-Z-]+[:)]|\(|[+-]?\d+\))/y);
    const isLookaround = this.borrow(/\(\?<?[=!]/y) !== null;
    if (!isLookaround && !this.borrow(/\(\?(?:[:>]|P?<\w+>|'\w+')/y)) this.at++;
    const group = this.choice();
    if (!this.accept(')')) this.fail('a group is not closed');
    return isLookaround ? this.widen(start, NOTHING) : group;
  }

  /** One code point, or a class. `special` are the characters that XML Schema wants escaped here. */
  private member(special: string, isPositive: boolean): number | ClassItem[] {
    if (this.next === '\\') return this.escape(isPositive);
    const character = this.take('a character class is not closed');
    if (special.includes(character)) this.reading.borrowed.push(character);
    return character.codePointAt(0)!;
  }

  private escape(isPositive: boolean): number | ClassItem[] {
    // Halves of a character mean nothing to an engine that matches whole ones.
    this.giveUpAt(/\\u[dD][89a-fA-F]\w\w|\\[hHRXV]|\\[pP][A-Z]/y);
    const hex = this.borrow(/\\(?:u([\da-fA-F]{4})|x([\da-fA-F]{2})|[ux]\{((?:10|[\da-fA-F])?[\da-fA-F]{1,4})\})/y);
    if (hex) return parseInt(hex[1] ?? hex[2] ?? hex[3]!, 16);
    const octal = this.borrow(/\\(0[0-7]{0,2})/y);
    if (octal) return parseInt(octal[1]!, 8);
    this.at++;
    const character = this.take('it ends in a backslash');
    if (character === 'p' || character === 'P') return this.property(character);
    if (character === 'w' && this.isPerl && isPositive) return [...MULTI_ESCAPES['w']!, single('_')];
    const standard = SINGLE_ESCAPES[character] ?? ('\\|.?*+(){}-[]^'.includes(character) ? character : undefined);
    const known = standard?.codePointAt(0) ?? MULTI_ESCAPES[character];
    if (known !== undefined) return known;
    const literal = BORROWED_ESCAPES[character] ?? (/[a-z\d]/i.test(character) ? undefined : character);
    this.reading.borrowed.push(`\\${character}`);
    return literal?.codePointAt(0) ?? this.fail(`"\\${character}" is no escape`);
  }

  private property(letter: string): ClassItem[] {
    const [, name] = this.match(/\{([^}]+)\}/y) ?? this.fail('braces are missing or not closed');
    if (CATEGORY.test(name!)) return [`\\${letter}{${name}}`];
    const ranges = name!.startsWith('Is') ? blockRanges(name!.slice(2)) : undefined;
    if (ranges === undefined) throw new Uncheckable(`\\${letter}{${name}}`);
    return letter === 'p' ? ranges : complementOf(ranges);
  }

  private characterClass(isSubtracted = false): CharacterClass {
    const result = classOf([], this.accept('^'));
    const isPositive = result.isNegated === isSubtracted;
    // Elsewhere, a "]" that comes first is a member.
    while (result.items.length === 0 || !this.accept(']')) {
      if (result.items.length > 0 && this.match(/-\[/y)) {
        result.subtracted = this.characterClass(isPositive);
        return this.accept(']') ? result : this.fail('a subtraction must come last in its class');
      }
      this.giveUpAt(/\[:\^?[a-z]+:\]|&&\[/y);
      const first = this.member('[]', isPositive);
      if (typeof first !== 'number') result.items.push(...first);
      else if (!this.match(/-(?![[\]]|-\[)/y)) result.items.push([first, first]);
      else result.items.push(...this.rangeTo(first, this.member('', isPositive)));
    }
    return result;
  }

  private rangeTo(first: number, last: number | ClassItem[]): ClassItem[] {
    if (typeof last === 'number') return last >= first ? [[first, last]] : this.fail('a range runs backwards');
    this.reading.borrowed.push('-');
    return [[first, first], single('-'), ...last];
  }
}

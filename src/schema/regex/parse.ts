/** Parses the regular expressions of XML Schema, part 2, appendix F. */
import { NAME_PART, NAME_START } from '../../../templates/xml/characters.js';
import { blockRanges } from './blocks.js';

export type Range = [first: number, last: number];

/** A range of code points, or a general category as JavaScript writes it, such as `\p{Lu}`. */
export type ClassItem = Range | string;

export interface CharacterClass {
  kind: 'class';
  items: ClassItem[];
  isNegated: boolean;
  subtracted?: CharacterClass;
}

export type Pattern =
  | CharacterClass
  | { kind: 'sequence' | 'choice'; parts: Pattern[] }
  | { kind: 'repeat'; min: number; max: number; part: Pattern };

export class PatternError extends Error {}

const CATEGORY = /^(?:L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfons]?)$/;
const SINGLE_ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };
const QUANTIFIERS: Record<string, [number, number]> = { '?': [0, 1], '*': [0, Infinity], '+': [1, Infinity] };

const single = (character: string): Range => [character.codePointAt(0)!, character.codePointAt(0)!];
const classOf = (items: ClassItem[], isNegated = false): CharacterClass => ({ kind: 'class', items, isNegated });

/** The ranges of the inside of a JavaScript character class that has only characters and ranges. */
function rangesOf(inside: string): Range[] {
  const text = inside.replace(/\\(?:u\{(\w+)\}|u(\w{4})|x(\w\w))/g, (_, ...hex: string[]) =>
    String.fromCodePoint(parseInt(hex.find(Boolean)!, 16)),
  );
  return [...text.matchAll(/\\?(.)(?:-(.))?/gsu)].map(([, first, last]) => [
    first!.codePointAt(0)!,
    (last ?? first)!.codePointAt(0)!,
  ]);
}

function complementOf(ranges: Range[]): Range[] {
  const gaps: Range[] = [];
  let next = 0;
  for (const [first, last] of ranges.toSorted((a, b) => a[0] - b[0])) {
    if (first > next) gaps.push([next, first - 1]);
    next = Math.max(next, last + 1);
  }
  return next > 0x10ffff ? gaps : [...gaps, [next, 0x10ffff]];
}

const [SPACE, INITIAL, NAME] = [' \t\n\r', `:${NAME_START}`, `:${NAME_PART}`].map(rangesOf) as [
  Range[],
  Range[],
  Range[],
];

const MULTI_ESCAPES: Record<string, ClassItem[]> = {
  s: SPACE,
  S: complementOf(SPACE),
  i: INITIAL,
  I: complementOf(INITIAL),
  c: NAME,
  C: complementOf(NAME),
  d: ['\\p{Nd}'],
  D: ['\\P{Nd}'],
  w: ['\\p{L}', '\\p{M}', '\\p{N}', '\\p{S}'],
  W: ['\\p{P}', '\\p{Z}', '\\p{C}'],
};

export function parsePattern(text: string): Pattern {
  const parser = new Parser([...text]);
  return parser.parse();
}

class Parser {
  private readonly characters: string[];
  private at = 0;

  constructor(characters: string[]) {
    this.characters = characters;
  }

  parse(): Pattern {
    const pattern = this.choice();
    if (this.at < this.characters.length) this.fail('")" closes no group');
    return pattern;
  }

  private get next(): string | undefined {
    return this.characters[this.at];
  }

  private accept(character: string): boolean {
    return this.next === character && ++this.at > 0;
  }

  private fail(fault: string): never {
    throw new PatternError(`${fault} (at character ${Math.min(this.at + 1, this.characters.length)})`);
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
    const bounds = simple ?? (this.next === '{' ? this.quantity() : undefined);
    return bounds ? { kind: 'repeat', min: bounds[0], max: bounds[1], part } : part;
  }

  /** The text between the braces that come next. */
  private braced(): string {
    const end = this.characters.indexOf('}', this.at);
    if (this.next !== '{' || end < 0) this.fail('braces are missing or not closed');
    const inside = this.characters.slice(this.at + 1, end).join('');
    this.at = end + 1;
    return inside;
  }

  private quantity(): [number, number] {
    const [, least, comma, most] =
      /^(\d+)(,?)(\d*)$/.exec(this.braced()) ?? this.fail('a count must be {n}, {n,} or {n,m}');
    const bounds: [number, number] = [Number(least), comma && !most ? Infinity : Number(most || least)];
    return bounds[0] <= bounds[1] ? bounds : this.fail('a count runs backwards');
  }

  private atom(): Pattern {
    const character = this.next!;
    if ('?*+{}]'.includes(character)) this.fail(`"${character}" must be escaped here`);
    this.at++;
    if (character === '[') return this.characterClass();
    if (character === '.') return classOf([single('\n'), single('\r')], true);
    if (character === '\\')
      return classOf([this.escape()].flatMap((item) => (typeof item === 'number' ? [[item, item] as Range] : item)));
    if (character !== '(') return classOf([single(character)]);
    const group = this.choice();
    return this.accept(')') ? group : this.fail('a group is not closed');
  }

  /** What follows a backslash: one code point, or a class. */
  private escape(): number | ClassItem[] {
    const character = this.characters[this.at++] ?? this.fail('it ends in a backslash');
    if (character === 'p' || character === 'P') return this.property(character);
    const literal = SINGLE_ESCAPES[character] ?? ('\\|.?*+(){}-[]^'.includes(character) ? character : undefined);
    return (
      literal?.codePointAt(0) ?? MULTI_ESCAPES[character] ?? this.fail(`"\\${character}" is no escape of XML Schema`)
    );
  }

  private property(letter: string): ClassItem[] {
    const name = this.braced();
    if (CATEGORY.test(name)) return [`\\${letter}{${name}}`];
    const ranges =
      (name.startsWith('Is') ? blockRanges(name.slice(2)) : undefined) ??
      this.fail(`"${name}" is no Unicode category or block`);
    return letter === 'p' ? ranges : complementOf(ranges);
  }

  private classMember(): number | ClassItem[] {
    const character = this.characters[this.at++] ?? this.fail('a character class is not closed');
    if (character === '[') this.fail('"[" must be escaped in a character class');
    return character === '\\' ? this.escape() : character.codePointAt(0)!;
  }

  private characterClass(): CharacterClass {
    const result = classOf([], this.accept('^'));
    if (this.next === ']') this.fail('a character class is empty');
    while (!this.accept(']')) {
      if (this.next === '-' && this.characters[this.at + 1] === '[' && result.items.length > 0) {
        this.at += 2;
        result.subtracted = this.characterClass();
        return this.accept(']') ? result : this.fail('a subtraction must come last in its class');
      }
      const first = this.classMember();
      if (typeof first !== 'number') result.items.push(...first);
      else if (this.next !== '-' || /^(?:[[\]]|-\[)/.test(this.characters.slice(this.at + 1, this.at + 3).join('')))
        result.items.push([first, first]);
      else {
        this.at++;
        const last = this.classMember();
        result.items.push(
          typeof last === 'number' && last >= first
            ? [first, last]
            : this.fail('a range runs backwards, or ends in a class'),
        );
      }
    }
    return result;
  }
}

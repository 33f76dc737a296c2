/** Sets of characters, as patterns name them. */
import { NAME_PART, NAME_START } from '../../../templates/xml/characters.js';

export type Range = [first: number, last: number];

/** A range of code points, or a general category as JavaScript writes it, such as `\p{Lu}`. */
export type ClassItem = Range | string;

export interface CharacterClass {
  kind: 'class';
  items: ClassItem[];
  isNegated: boolean;
  subtracted?: CharacterClass;
}

export const single = (character: string): Range => [character.codePointAt(0)!, character.codePointAt(0)!];
export const classOf = (items: ClassItem[], isNegated = false): CharacterClass => ({ kind: 'class', items, isNegated });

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

export function complementOf(ranges: Range[]): Range[] {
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

export const MULTI_ESCAPES: Record<string, ClassItem[]> = {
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

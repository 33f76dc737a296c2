/** Makes texts that match a pattern. */
import { ILLEGAL_CHARACTER } from '../../../templates/xml/characters.js';
import { remember } from '../../common/collections.js';
import type { CharacterClass, Pattern } from '../../schema/regex/parse.js';
import { printClass } from '../../schema/regex/print.js';

/** The code points to look among, the most readable first. */
const POOLS = [
  [0x41, 0x5a, 0x61, 0x7a, 0x31, 0x39, 0x30, 0x30],
  [0x21, 0x7e],
  [0x20, 0x20, 0xa0, 0xffff],
  [0x09, 0x9f, 0x10000, 0x10ffff],
];
const MOST_MEMBERS = 62;
const LONGEST_TEXT = 1_000_000;

const members = new Map<string, string[]>();

function membersOf(characterClass: CharacterClass): string[] {
  const source = printClass(characterClass);
  return remember(members, source, () => {
    const test = new RegExp(`^${source}$`, 'u');
    const found: string[] = [];
    for (const pool of POOLS) {
      for (let i = 0; i < pool.length; i += 2) {
        for (let code = pool[i]!; code <= pool[i + 1]! && found.length < MOST_MEMBERS; code++) {
          const character = String.fromCodePoint(code);
          if (test.test(character) && !ILLEGAL_CHARACTER.test(character)) found.push(character);
        }
      }
      if (found.length > 0) break;
    }
    return found;
  });
}

function shortestOf(pattern: Pattern): number {
  switch (pattern.kind) {
    case 'class':
      return membersOf(pattern).length > 0 ? 1 : Infinity;
    case 'repeat':
      return pattern.min && pattern.min * shortestOf(pattern.part);
    case 'sequence':
      return pattern.parts.reduce((sum, part) => sum + shortestOf(part), 0);
    case 'choice':
      return pattern.parts.reduce((least, part) => Math.min(least, shortestOf(part)), Infinity);
  }
}

/** Picks a number below a bound. Seed 0 always picks the first; any other gives its own fixed series. */
function pickerFor(seed: number): (bound: number) => number {
  let state = Math.imul(seed, 0x9e3779b1);
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * bound);
  };
}

/** A match, as near to `length` characters as comes easily. Undefined where the pattern has none. */
export function matchFor(pattern: Pattern, length: number, seed: number): string | undefined {
  if (shortestOf(pattern) > LONGEST_TEXT) return undefined;
  const pick = pickerFor(seed);
  let spare = Math.min(length, LONGEST_TEXT) - shortestOf(pattern);

  function write(part: Pattern): string {
    switch (part.kind) {
      case 'class':
        return membersOf(part)[pick(membersOf(part).length)]!;
      case 'sequence':
        return part.parts.map(write).join('');
      case 'choice': {
        const branches = part.parts.filter((branch) => shortestOf(branch) <= LONGEST_TEXT);
        const branch = branches[pick(branches.length)]!;
        spare -= shortestOf(branch) - shortestOf(part);
        return write(branch);
      }
      case 'repeat':
        return repeat(part);
    }
  }

  function repeat({ part, min, max }: Extract<Pattern, { kind: 'repeat' }>): string {
    const least = shortestOf(part);
    // Now and then this repetition leaves the spare length to later ones.
    const most = pick(3) === 2 ? Math.min(max, min + pick(3)) : max;
    let text = '';
    for (let count = 0; count < most && (count < min ? least > 0 || spare > 0 : spare >= Math.max(least, 1)); count++) {
      if (count >= min) spare -= least;
      const round = write(part);
      if (round === '') break;
      text += round;
    }
    return text;
  }

  return write(pattern);
}

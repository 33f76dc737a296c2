/** Tells which patterns a backtracking engine matches in linear time, whatever the input. It errs towards no. */
import { remember } from '../../common/collections.js';
import type { CharacterClass, Pattern } from './parse.js';
import { printClass } from './print.js';

const MOST_ATTEMPTS = 300;
const MOST_ROUNDS = 1000;
const NOT_ASCII = 1n << 128n;

const masks = new Map<string, bigint>();

/** A bit for each ASCII character that the class takes, and one for all the others. */
function maskOf(characters: CharacterClass): bigint {
  const source = printClass(characters);
  return remember(masks, source, () => {
    const pattern = new RegExp(source, 'u');
    const isAscii =
      !characters.isNegated && characters.items.every((item) => typeof item !== 'string' && item[1] < 128);
    let mask = isAscii ? 0n : NOT_ASCII;
    for (let code = 0; code < 128; code++) if (pattern.test(String.fromCharCode(code))) mask |= 1n << BigInt(code);
    return mask;
  });
}

function canBeEmpty(pattern: Pattern): boolean {
  if (pattern.kind === 'class') return false;
  if (pattern.kind === 'repeat') return pattern.min === 0 || canBeEmpty(pattern.part);
  return pattern.kind === 'choice' ? pattern.parts.some(canBeEmpty) : pattern.parts.every(canBeEmpty);
}

function firstOf(pattern: Pattern): bigint {
  if (pattern.kind === 'class') return maskOf(pattern);
  if (pattern.kind === 'repeat') return firstOf(pattern.part);
  let mask = 0n;
  for (const part of pattern.parts) {
    mask |= firstOf(part);
    if (pattern.kind === 'sequence' && !canBeEmpty(part)) break;
  }
  return mask;
}

/** A bound on the ways that can survive more than one of `length` characters, where `follow` can come after the pattern. */
function attemptsOf(pattern: Pattern, follow: bigint, length: number): number {
  if (pattern.kind === 'class') return 1;
  if (pattern.kind === 'repeat') {
    const { part, min } = pattern;
    const max = Math.min(pattern.max, min + length);
    const first = firstOf(part);
    const inner = attemptsOf(part, max > 1 ? first | follow : follow, length);
    const isOpen = canBeEmpty(part) || (min < max && (first & follow) !== 0n);
    return (inner === 1 ? 1 : inner ** max) * (isOpen ? (canBeEmpty(part) ? 2 ** max : max - min + 1) : 1);
  }
  if (pattern.kind === 'sequence') {
    let [attempts, after] = [1, follow];
    for (const part of pattern.parts.toReversed()) {
      attempts *= attemptsOf(part, after, length);
      after = firstOf(part) | (canBeEmpty(part) ? after : 0n);
    }
    return attempts;
  }
  const starts = pattern.parts.map((part) => firstOf(part) | (canBeEmpty(part) ? follow | (NOT_ASCII << 1n) : 0n));
  const isOpen = starts.some((mask, i) => starts.slice(0, i).some((other) => (mask & other) !== 0n));
  const attempts = pattern.parts.map((part) => attemptsOf(part, follow, length));
  return isOpen ? attempts.reduce((sum, count) => sum + count) : Math.max(...attempts);
}

/** Whether the engine has to remember a round of some repeat for each few characters, however many there are. */
export function remembersRounds(pattern: Pattern): boolean {
  if (pattern.kind === 'class') return false;
  if (pattern.kind !== 'repeat') return pattern.parts.some(remembersRounds);
  const { part, max } = pattern;
  return max > MOST_ROUNDS ? part.kind !== 'class' || maskOf(part) >= NOT_ASCII : remembersRounds(part);
}

/** Up to which length of text the pattern may be left to the engine. */
export function safeLengthOf(pattern: Pattern): number {
  return [Infinity, 256, 16].find((length) => attemptsOf(pattern, 0n, length) <= MOST_ATTEMPTS) ?? 0;
}

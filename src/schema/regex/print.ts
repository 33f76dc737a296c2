import type { CharacterClass, ClassItem, Pattern } from './parse.js';

const CONTROLS: Record<number, string> = { 9: '\\t', 10: '\\n', 13: '\\r' };
const SHORT_QUANTIFIERS: Record<string, string> = { '0,1': '?', '0,': '*', '1,': '+' };

function printCharacter(code: number, special: string): string {
  const character = String.fromCodePoint(code);
  if (special.includes(character)) return `\\${character}`;
  if (/[ -~\p{Lu}\p{Ll}]/u.test(character) && code < 0x500) return character;
  return CONTROLS[code] ?? `\\u{${code.toString(16).toUpperCase()}}`;
}

function printItem(item: ClassItem): string {
  if (typeof item === 'string') return item;
  const [first, last] = item.map((code) => printCharacter(code, '\\[]^-/'));
  return first === last ? first! : `${first}-${last}`;
}

/** JavaScript has no subtraction under the `u` flag, so a look-ahead rules the characters out. */
export function printClass({ items, isNegated, subtracted }: CharacterClass): string {
  const [only] = items;
  if (subtracted) return `(?:(?!${printClass(subtracted)})${printClass({ kind: 'class', items, isNegated })})`;
  if (items.length === 1 && !isNegated) {
    if (typeof only === 'string') return only;
    if (only![0] === only![1]) return printCharacter(only![0], '\\^$.*+?()[]{}|/');
  }
  return `[${isNegated ? '^' : ''}${items.map(printItem).join('')}]`;
}

function printQuantifier(min: number, max: number): string {
  // No string is this long, and larger counts would be printed with an exponent.
  const [least, most] = [Math.min(min, 1e9), max > 1e9 ? '' : max];
  if (least === most) return least === 1 ? '' : `{${least}}`;
  return SHORT_QUANTIFIERS[`${least},${most}`] ?? `{${least},${most}}`;
}

/** The source of a JavaScript regular expression, for the `u` flag. */
export function printPattern(pattern: Pattern): string {
  switch (pattern.kind) {
    case 'class':
      return printClass(pattern);
    case 'sequence':
      return pattern.parts.map(printPattern).join('');
    case 'choice':
      return `(?:${pattern.parts.map(printPattern).join('|')})`;
    case 'repeat': {
      const { part, min, max } = pattern;
      const source = printPattern(part);
      return (part.kind === 'class' || part.kind === 'choice' ? source : `(?:${source})`) + printQuantifier(min, max);
    }
  }
}

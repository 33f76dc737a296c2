/**
 * How prettier lays code out depends on the lengths of its names, not on their letters. So of all the texts
 * that have one shape, only one needs formatting; the others put their own words into the result.
 */
import { RESERVED_WORDS } from '../../bind/identifiers.js';

const WORD = /(?<![\w$\\{])[A-Za-z]\w{4,}(?![\w$])/g;

const KEYWORDS = new Set([
  ...RESERVED_WORDS,
  ...'abstract async constructor declare ignore keyof override prettier readonly satisfies'.split(' '),
]);

/** `change` gets each word that is no keyword. */
function mapWords(text: string, change: (word: string) => string): string {
  return text.replace(WORD, (word) => (KEYWORDS.has(word) ? word : change(word)));
}

export interface Shaped {
  /** The text with each word made of one letter. A leading capital stays, since prettier takes that for a factory. */
  shape: string;
  words: string[];
}

export function shapeOf(text: string): Shaped {
  const words: string[] = [];
  const shape = mapWords(text, (word) => {
    words.push(word);
    return (word < 'a' ? 'Q' : 'q').padEnd(word.length, 'q');
  });
  return { shape, words };
}

/** Shapes as code that declares no name twice. */
export function withDistinctWords(shapes: string): string {
  let count = 0;
  return mapWords(shapes, (word) => word.slice(0, -4) + (count++ % 36 ** 4).toString(36).padStart(4, '0'));
}

/** What stands around the words of a formatted shape. */
export function gapsOf(formatted: string): string[] {
  return mapWords(formatted, () => '\0').split('\0');
}

export function fillGaps(gaps: readonly string[], words: readonly string[]): string {
  if (gaps.length !== words.length + 1) throw new Error('Formatting changed the words');
  let text = gaps[0]!;
  for (let i = 0; i < words.length; i++) text += words[i]! + gaps[i + 1]!;
  return text;
}

import { unitsOf } from '../xml/characters.js';

/** The listed strings of a type, each at its hash. Where two share a place, one is left out. */
export type Words = readonly (string | undefined)[];

/** Far quicker than the hash that a Map would work out for a text that has just been cut from a document. */
function placeOf(text: string, words: Words): number {
  const last = unitsOf(text) - 1;
  const hash =
    last < 0 ? 0 : text.charCodeAt(0) * 37 + text.charCodeAt(last >> 1) * 11 + text.charCodeAt(last) * 3 + last * 7;
  return hash & (words.length - 1);
}

export function wordsOf(values: readonly unknown[]): Words {
  const words = new Array<string | undefined>(0x10000 >> Math.max(Math.clz32(values.length) - 18, 0)).fill(undefined);
  for (const value of values) if (typeof value === 'string') words[placeOf(value, words)] = value;
  return words;
}

/** The schema's own copy of the text, which holds no document in memory. */
export function findWord(words: Words, text: string): string | undefined {
  const word = words[placeOf(text, words)];
  return word !== undefined && word === text ? word : undefined;
}

import { remembersRounds, safeLengthOf } from './backtracking.js';
import { parsePattern, type Pattern } from './parse.js';
import { printPattern } from './print.js';

export interface TranslatedPattern {
  /** For a JavaScript regular expression with the `u` flag, anchored at both ends. */
  source: string;
  /** As the schema writes it. */
  shown: string;
  /** Up to which length of text a backtracking engine cannot be kept busy. */
  safeLength: number;
  /** Whether an engine may run out of room on a very long text. */
  remembersRounds: boolean;
}

/** Translates the patterns of one restriction, of which a value must match any. Throws PatternError. */
export function translatePatterns(texts: readonly string[]): TranslatedPattern {
  const parts = texts.map(parsePattern);
  const pattern: Pattern = parts.length === 1 ? parts[0]! : { kind: 'choice', parts };
  return {
    source: `^${printPattern(pattern)}$`,
    shown: texts.join(' or '),
    safeLength: safeLengthOf(pattern),
    remembersRounds: remembersRounds(pattern),
  };
}

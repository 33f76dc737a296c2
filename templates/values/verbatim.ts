import { PLAIN, SPECIAL_IN_ATTRIBUTE } from '../xml/characters.js';

/**
 * The texts of a type that are their own value, pass every facet, and need no escaping. Nearly all are,
 * so readers and writers test for them first, with one pattern and no call into the type.
 */
export interface Verbatim {
  readonly shortest: number;
  readonly longest: number;
  /** Matches any other text. Failing is the quicker outcome of a pattern, since a match has to be recorded. */
  readonly exception: RegExp;
  /** The same for reading, where escaping does not matter. Undefined where any text will do. */
  readonly readingException: RegExp | undefined;
  /** Lookaheads that together describe the texts. */
  readonly conditions: string;
  /** Whether the type's other values are their own texts too. */
  readonly holdsOnlyText: boolean;
}

/** Longer texts are rare, and would give a pattern's backtracking too much to remember. */
const LONGEST = 4096;

function unless(conditions: string): RegExp {
  return new RegExp(`^(?!${conditions})`, 'u');
}

/** Every one comes from here, so that all have one shape. */
/* @__NO_SIDE_EFFECTS__ */
function verbatimOf(
  { shortest = 0, longest = LONGEST, holdsOnlyText = true }: Partial<Verbatim>,
  conditions: string,
  exception: RegExp,
  readingException?: RegExp,
): Verbatim {
  return { shortest, longest, exception, readingException, conditions, holdsOnlyText };
}

export const ANY_TEXT = verbatimOf({}, `(?=[ ${PLAIN}]*$)`, SPECIAL_IN_ATTRIBUTE);
export const NOTHING_VERBATIM = verbatimOf({ longest: -1, holdsOnlyText: false }, '', SPECIAL_IN_ATTRIBUTE);

/** The texts that match `form`, which must take plain characters only. */
export function verbatimForm(form: string): Verbatim {
  const exception = unless(`(?:${form})$`);
  return verbatimOf({}, `(?=(?:${form})$)`, exception, exception);
}

/** Those of `base` that also match `pattern`, which is anchored at both ends. */
export function verbatimMatches(base: Verbatim, pattern: RegExp): Verbatim {
  const conditions = `${base.conditions}(?=${pattern.source})`;
  const exception = unless(conditions);
  return verbatimOf(base, conditions, exception, base.readingException ? exception : unless(pattern.source));
}

export function verbatimLengths(base: Verbatim, least: number, most: number): Verbatim {
  const lengths = { ...base, shortest: Math.max(base.shortest, least), longest: Math.min(base.longest, most) };
  // Two units may be one character, which only `exception` rules out.
  return verbatimOf(lengths, base.conditions, base.exception, least > 1 ? base.exception : base.readingException);
}

/** For a union: the words that its members take, up to the first that may read a word as something else. */
export function verbatimOfFirst(members: readonly Verbatim[]): Verbatim {
  const stop = members.findIndex(({ holdsOnlyText }) => !holdsOnlyText);
  const options = members
    .slice(0, stop < 0 ? undefined : stop + 1)
    .filter(({ shortest, longest }) => shortest <= longest)
    // The length comes first, since it may be what keeps a pattern safe.
    .map(({ shortest, longest, conditions }) =>
      shortest > 1 || longest < LONGEST ? `(?=.{${shortest},${longest}}$)${conditions}` : conditions,
    );
  if (options.length === 0) return NOTHING_VERBATIM;
  // An earlier member might read a text with spaces as another value.
  const conditions = `(?=${options.join('|')})(?=[^ ]+$)`;
  const exception = unless(conditions);
  return verbatimOf({ shortest: 1, holdsOnlyText: stop < 0 }, conditions, exception, exception);
}

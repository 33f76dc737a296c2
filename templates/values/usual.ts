/**
 * The texts of a type that are their own value, pass every facet, and need no escaping. Nearly all are,
 * so readers and writers test for them first, with one pattern and no call into the type.
 */
export interface Usual {
  readonly shortest: number;
  readonly longest: number;
  /** Matches any other text. Failing is the quicker outcome of a pattern, since a match has to be recorded. */
  readonly doubt: RegExp;
  /** Whether reading takes any text of those lengths, so that only writing need test. */
  readonly isAnyText: boolean;
  /** Lookaheads that together describe the texts. */
  readonly conditions: string;
}

/** Longer texts are rare, and would give a pattern's backtracking too much to remember. */
const LONGEST = 4096;
const NON_ASCII = '\\xA0-\\u2027\\u2029-\\uD7FF\\uE000-\\uFFFD';
/** The inside of a class: what stands for itself in text and in attributes, but for the space. */
export const PLAIN = `!#-%'-;=?-~${NON_ASCII}`;

function usual(shortest: number, longest: number, doubt: RegExp, isAnyText: boolean, conditions: string): Usual {
  return { shortest, longest, doubt, isAnyText, conditions };
}

export const NOTHING_USUAL: Usual = /* @__PURE__ */ usual(0, -1, /^/, false, '');

export const ANY_TEXT: Usual = /* @__PURE__ */ usual(
  0,
  LONGEST,
  /* @__PURE__ */ new RegExp(`[^ ${PLAIN}]`),
  true,
  `(?=[ ${PLAIN}]*$)`,
);

/** The texts that match `form`, which must take plain characters only. */
export function usualForm(form: string): Usual {
  return usual(0, LONGEST, new RegExp(`^(?!(?:${form})$)`), false, `(?=(?:${form})$)`);
}

/** Those of `base` that also match `pattern`, which is anchored at both ends. */
export function usualMatches({ shortest, longest, conditions: base }: Usual, pattern: RegExp): Usual {
  const conditions = `${base}(?=${pattern.source})`;
  return longest < 0
    ? NOTHING_USUAL
    : usual(shortest, longest, new RegExp(`^(?!${conditions})`, 'u'), false, conditions);
}

export function usualLengths(
  { shortest, longest, doubt, isAnyText, conditions }: Usual,
  least: number,
  most: number,
): Usual {
  // Two units may be one character, which only the pattern rules out.
  return usual(Math.max(shortest, least), Math.min(longest, most), doubt, isAnyText && least <= 1, conditions);
}

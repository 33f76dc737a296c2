/**
 * The texts of a type that are their own value, pass every facet, and need no escaping. Nearly all are,
 * so readers and writers test for them first, with one pattern and no call into the type.
 */
export interface Usual {
  readonly shortest: number;
  readonly longest: number;
  /** Matches any other text. Failing is the quicker outcome of a pattern, since a match has to be recorded. */
  readonly doubt: RegExp;
  /** The same for reading, which has no need of texts without markup. Undefined where any text will do. */
  readonly readingDoubt: RegExp | undefined;
  /** Lookaheads that together describe the texts. */
  readonly conditions: string;
}

/** Longer texts are rare, and would give a pattern's backtracking too much to remember. */
const LONGEST = 4096;
const NON_ASCII = '\\xA0-\\u2027\\u2029-\\uD7FF\\uE000-\\uFFFD';
/** The inside of a class: what stands for itself in text and in attributes, but for the space. */
export const PLAIN = `!#-%'-;=?-~${NON_ASCII}`;

function usual(
  shortest: number,
  longest: number,
  conditions: string,
  doubt: RegExp,
  readingDoubt: RegExp | undefined,
): Usual {
  return { shortest, longest, conditions, doubt, readingDoubt };
}

function unless(conditions: string): RegExp {
  return new RegExp(`^(?!${conditions})`, 'u');
}

export const NOTHING_USUAL: Usual = /* @__PURE__ */ usual(0, -1, '', /^/, undefined);

export const ANY_TEXT: Usual = /* @__PURE__ */ usual(
  0,
  LONGEST,
  `(?=[ ${PLAIN}]*$)`,
  /* @__PURE__ */ new RegExp(`[^ ${PLAIN}]`),
  undefined,
);

/** The texts that match `form`, which must take plain characters only. */
export function usualForm(form: string): Usual {
  const doubt = new RegExp(`^(?!(?:${form})$)`);
  return usual(0, LONGEST, `(?=(?:${form})$)`, doubt, doubt);
}

/** Those of `base` that also match `pattern`, which is anchored at both ends. */
export function usualMatches(base: Usual, pattern: RegExp): Usual {
  if (base.longest < 0) return base;
  const conditions = `${base.conditions}(?=${pattern.source})`;
  const doubt = unless(conditions);
  return usual(base.shortest, base.longest, conditions, doubt, base.readingDoubt ? doubt : unless(pattern.source));
}

export function usualLengths(
  { shortest, longest, conditions, doubt, readingDoubt }: Usual,
  least: number,
  most: number,
): Usual {
  // Two units may be one character, which only `doubt` rules out.
  return usual(Math.max(shortest, least), Math.min(longest, most), conditions, doubt, least > 1 ? doubt : readingDoubt);
}

/** For a union: the words that its leading members take, as far as the values of those are all texts. */
export function usualOfFirst(members: readonly Usual[]): Usual {
  const stop = members.findIndex(({ longest }) => longest < 0);
  const options = members.slice(0, stop < 0 ? undefined : stop).map(({ shortest, longest, conditions }) =>
    // The length comes first, since it may be what keeps a pattern safe.
    shortest > longest
      ? '(?!)'
      : (shortest > 1 || longest < LONGEST ? `(?=.{${shortest},${longest}}$)` : '') + conditions,
  );
  // An earlier member might read a text with spaces as another value.
  const conditions = `(?=${options.join('|')})(?=[^ ]+$)`;
  const doubt = unless(conditions);
  return options.length === 0 ? NOTHING_USUAL : usual(1, LONGEST, conditions, doubt, doubt);
}

/**
 * The texts of a type that are their own value, pass every facet, and need no escaping. Nearly all are,
 * so readers and writers test for them first, with one pattern and no call into the type.
 */
export interface Usual {
  readonly shortest: number;
  readonly longest: number;
  /** Matches any other text. Failing is the quicker outcome of a pattern, since a match has to be recorded. */
  readonly doubt: RegExp;
  /** The same for reading, where escaping does not matter. Undefined where any text will do. */
  readonly readingDoubt: RegExp | undefined;
  /** Lookaheads that together describe the texts. */
  readonly conditions: string;
  /** Whether the type's other values are their own texts too. */
  readonly holdsOnlyText: boolean;
}

/** Longer texts are rare, and would give a pattern's backtracking too much to remember. */
const LONGEST = 4096;
const NON_ASCII = '\\xA0-\\u2027\\u2029-\\uD7FF\\uE000-\\uFFFD';
/** The inside of a class: what stands for itself in text and in attributes, but for the space. */
export const PLAIN = `!#-%'-;=?-~${NON_ASCII}`;

function unless(conditions: string): RegExp {
  return new RegExp(`^(?!${conditions})`, 'u');
}

export const ANY_TEXT: Usual = {
  shortest: 0,
  longest: LONGEST,
  doubt: /* @__PURE__ */ new RegExp(`[^ ${PLAIN}]`),
  readingDoubt: undefined,
  conditions: `(?=[ ${PLAIN}]*$)`,
  holdsOnlyText: true,
};

/** Not by spreading, whose results differ in shape. */
function changed(base: Usual, changes: Partial<Usual>): Usual {
  const { shortest, longest, doubt, readingDoubt, conditions, holdsOnlyText } = { ...base, ...changes };
  return { shortest, longest, doubt, readingDoubt, conditions, holdsOnlyText };
}

export const NOTHING_USUAL: Usual = /* @__PURE__ */ changed(ANY_TEXT, { longest: -1, holdsOnlyText: false });

/** The texts that match `form`, which must take plain characters only. */
export function usualForm(form: string): Usual {
  const doubt = new RegExp(`^(?!(?:${form})$)`);
  return changed(ANY_TEXT, { conditions: `(?=(?:${form})$)`, doubt, readingDoubt: doubt });
}

/** Those of `base` that also match `pattern`, which is anchored at both ends. */
export function usualMatches(base: Usual, pattern: RegExp): Usual {
  const conditions = `${base.conditions}(?=${pattern.source})`;
  const doubt = unless(conditions);
  return changed(base, { conditions, doubt, readingDoubt: base.readingDoubt ? doubt : unless(pattern.source) });
}

export function usualLengths(base: Usual, least: number, most: number): Usual {
  return changed(base, {
    shortest: Math.max(base.shortest, least),
    longest: Math.min(base.longest, most),
    // Two units may be one character, which only `doubt` rules out.
    readingDoubt: least > 1 ? base.doubt : base.readingDoubt,
  });
}

/** For a union: the words that its members take, up to the first that may read a word as something else. */
export function usualOfFirst(members: readonly Usual[]): Usual {
  const stop = members.findIndex(({ holdsOnlyText }) => !holdsOnlyText);
  const options = members
    .slice(0, stop < 0 ? undefined : stop + 1)
    .filter(({ shortest, longest }) => shortest <= longest)
    // The length comes first, since it may be what keeps a pattern safe.
    .map(({ shortest, longest, conditions }) =>
      shortest > 1 || longest < LONGEST ? `(?=.{${shortest},${longest}}$)${conditions}` : conditions,
    );
  if (options.length === 0) return NOTHING_USUAL;
  // An earlier member might read a text with spaces as another value.
  const conditions = `(?=${options.join('|')})(?=[^ ]+$)`;
  const doubt = unless(conditions);
  return changed(ANY_TEXT, { shortest: 1, conditions, doubt, readingDoubt: doubt, holdsOnlyText: stop < 0 });
}

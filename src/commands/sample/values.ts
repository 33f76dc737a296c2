import { valueKey } from '../../../templates/values/equality.js';
import type { Atom } from '../../../templates/values/simple-type.js';
import { remember } from '../../common/collections.js';
import { evaluate, evaluatorOf, Fault } from '../../schema/evaluate.js';
import { facetsOf } from '../../schema/facets.js';
import type { Lexical, Preset, SimpleType } from '../../schema/model.js';
import { parsePattern } from '../../schema/regex/parse.js';
import { guessesFor, lengthFor } from './guesses.js';
import { matchFor } from './patterns.js';

type Spelling = Pick<Lexical, 'text' | 'prefixes'>;

/** A text that a type accepts. */
export interface Value extends Spelling {
  parsed: unknown;
  atoms: Atom[];
  /** The same for equal values, whatever their types. */
  key: string;
}

/** The search for a further value ends after this many rounds without one. */
const PATIENCE = 400;
const NO_PREFIXES: ReadonlyMap<string, string> = new Map();

export function spelled(text: string): Spelling {
  return { text, prefixes: NO_PREFIXES };
}

export function valueOf(type: SimpleType, { text, prefixes }: Spelling): Value | undefined {
  const parsed = evaluate(type, { text, prefixes });
  if (parsed instanceof Fault) return undefined;
  const evaluator = evaluatorOf(type);
  return { text, prefixes, parsed, atoms: evaluator.atoms(parsed), key: valueKey(evaluator, parsed) };
}

export function holds(value: Value, builtin: 'ID' | 'IDREF'): boolean {
  return value.atoms.some((atom) => atom.builtin === builtin);
}

/** The values of one type, all different, found as they are asked for. */
class Series {
  private readonly keys = new Set<string>();
  private readonly list: Value[] = [];
  private readonly type: SimpleType;
  private readonly guess: (round: number) => Spelling[];
  private round = 0;
  private lastSuccess = 0;

  constructor(type: SimpleType, guess: (round: number) => Spelling[]) {
    this.type = type;
    this.guess = guess;
  }

  at(index: number): Value | undefined {
    for (; index >= this.list.length && this.round < this.lastSuccess + PATIENCE; this.round++) {
      for (const spelling of this.guess(this.round)) {
        const value = valueOf(this.type, spelling);
        if (value === undefined || this.keys.has(value.key)) continue;
        this.keys.add(value.key);
        this.list.push(value);
        this.lastSuccess = this.round;
      }
    }
    return this.list[index];
  }
}

/** Finds values by guessing from the facets, and checking each guess with the type itself. */
export class ValueFinder {
  private readonly series = new Map<SimpleType, Map<string, Series>>();

  /** The value with that index, where there are so many. Strings are made from the name `hint`. */
  find(type: SimpleType, hint: string, index = 0): Value | undefined {
    const byHint = remember(this.series, type, () => new Map());
    return remember(byHint, hint, () => new Series(type, this.guesserFor(type, hint))).at(index);
  }

  /** The fixed or default value, or else the first. */
  first(type: SimpleType, hint: string, preset: Preset | undefined): Value | undefined {
    return (preset && valueOf(type, preset)) ?? (preset?.isFixed ? undefined : this.find(type, hint));
  }

  private guesserFor(type: SimpleType, hint: string): (round: number) => Spelling[] {
    const { root, enumeration, patterns } = facetsOf(type);
    if (enumeration) return (round) => enumeration.slice(round, round + 1);
    const parsed = patterns.flat().map(({ text }) => parsePattern(text));
    const matches = (round: number): Spelling[] => {
      // The length facets of other types do not count characters.
      const length = [lengthFor(type, 3), lengthFor(type, 1 + (round % 24)), round % 90][round < 3 ? 0 : round % 3]!;
      return parsed.flatMap((pattern) => matchFor(pattern, length, round) ?? []).map(spelled);
    };
    return (round) => {
      const guesses = root.members
        ? root.members.flatMap((member) => this.find(member, hint, round) ?? [])
        : root.item
          ? this.listsOf(type, root.item, hint, round)
          : guessesFor(type, hint, round).map(spelled);
      return [...guesses, ...matches(round)];
    };
  }

  private listsOf(type: SimpleType, itemType: SimpleType, hint: string, round: number): Spelling[] {
    const item = this.find(itemType, hint, round);
    const lengths = [lengthFor(type, 1), lengthFor(type, 1 + (round % 4))];
    if (item === undefined) return [spelled('')];
    return lengths.map((length) => ({ text: Array(length).fill(item.text).join(' '), prefixes: item.prefixes }));
  }
}

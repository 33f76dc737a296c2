/**
 * Matches sequences of symbols against a regular expression with counters. States are made on first
 * use and cached, so a step is one look-up, and `maxOccurs="100000"` costs nothing until it is met.
 */

interface TermBase {
  readonly id: number;
  readonly canBeEmpty: boolean;
}
interface Repeat<L> extends TermBase {
  readonly kind: 'repeat';
  readonly term: Term<L>;
  readonly min: number;
  readonly max: number;
}
export type Term<L> =
  | (TermBase & { readonly kind: 'leaf'; readonly leaf: L })
  | (TermBase & { readonly kind: 'sequence' | 'choice' | 'all'; readonly terms: Term<L>[] })
  | Repeat<L>;

let lastId = 0;

export function leaf<L>(value: L): Term<L> {
  return { kind: 'leaf', id: ++lastId, canBeEmpty: false, leaf: value };
}

export function sequence<L>(...terms: Term<L>[]): Term<L> {
  return { kind: 'sequence', id: ++lastId, canBeEmpty: terms.every((term) => term.canBeEmpty), terms };
}

export function choice<L>(...terms: Term<L>[]): Term<L> {
  return { kind: 'choice', id: ++lastId, canBeEmpty: terms.some((term) => term.canBeEmpty), terms };
}

/** Each of the terms, interleaved in any way. */
export function all<L>(...terms: Term<L>[]): Term<L> {
  return { kind: 'all', id: ++lastId, canBeEmpty: terms.every((term) => term.canBeEmpty), terms };
}

export function repeat<L>(least: number, max: number, term: Term<L>): Term<L> {
  const min = term.canBeEmpty ? 0 : least;
  return { kind: 'repeat', id: ++lastId, canBeEmpty: min === 0, term, min, max };
}

export function leavesOf<L>(term: Term<L>): L[] {
  return term.kind === 'leaf'
    ? [term.leaf]
    : term.kind === 'repeat'
      ? leavesOf(term.term)
      : term.terms.flatMap(leavesOf);
}

/** What is left to match: a term from `done` parts or rounds on, then `next`. */
type Rest<L> = { term: Term<L>; done: number; strands?: Rest<L>[]; next: Rest<L> } | undefined;
type Visit<L> = (leaf: L, rest: () => Rest<L>) => void;

function canSkip<L>({ term, done, strands }: NonNullable<Rest<L>>): boolean {
  if (strands !== undefined) return strands.every(canEnd);
  if (term.kind === 'repeat') return done >= term.min;
  return term.kind === 'sequence' ? term.terms.every((part, i) => i < done || part.canBeEmpty) : term.canBeEmpty;
}

function canEnd<L>(rest: Rest<L>): boolean {
  return rest === undefined || (canSkip(rest) && canEnd(rest.next));
}

/** Visits each leaf that can come next. */
function visitRest<L>(rest: Rest<L>, visit: Visit<L>): void {
  if (rest === undefined) return;
  visitTerm(rest.term, rest.done, rest.next, visit, rest.strands);
  if (canSkip(rest)) visitRest(rest.next, visit);
}

function visitTerm<L>(term: Term<L>, done: number, next: Rest<L>, visit: Visit<L>, begun?: Rest<L>[]): void {
  switch (term.kind) {
    case 'leaf':
      return visit(term.leaf, () => next);
    case 'choice':
      return term.terms.forEach((option) => visitTerm(option, 0, next, visit));
    case 'repeat': {
      const rounds = term.max === Infinity ? Math.min(done + 1, term.min) : done + 1;
      if (done < term.max) visitTerm(term.term, 0, rounds < term.max ? { term, done: rounds, next } : next, visit);
      return;
    }
    case 'sequence':
      for (let i = done; i < term.terms.length; i++) {
        visitTerm(term.terms[i]!, 0, i + 1 < term.terms.length ? { term, done: i + 1, next } : next, visit);
        if (!term.terms[i]!.canBeEmpty) break;
      }
      return;
    case 'all': {
      const strands = begun ?? term.terms.map((part) => ({ term: part, done: 0, next: undefined }));
      strands.forEach((strand, i) =>
        visitRest(strand, (found, rest) =>
          visit(found, () => ({ term, done: 0, strands: strands.map((other, j) => (j === i ? rest() : other)), next })),
        ),
      );
    }
  }
}

/** Rounds beyond a repeat's minimum go to `spare`, where given, and not into the key. */
function restKey<L>(rest: Rest<L>, spare?: number[]): string {
  if (rest === undefined) return '';
  const { term, done, strands, next } = rest;
  const isSpare = spare !== undefined && term.kind === 'repeat' && done >= term.min;
  if (isSpare) spare.push(done);
  return `${term.id}:${isSpare ? '' : (strands?.map((strand) => `(${restKey(strand)})`).join('') ?? done)} ${restKey(next, spare)}`;
}

/** Of two rests that differ only in spare rounds, the one that has used fewer can do all that the other can. */
function withoutDominated<L>(rests: Rest<L>[]): Rest<L>[] {
  const groups = new Map<string, { rest: Rest<L>; spare: number[] }[]>();
  const covers = (a: number[], b: number[]): boolean => a.every((rounds, i) => rounds <= b[i]!);
  for (const rest of rests) {
    const spare: number[] = [];
    const key = restKey(rest, spare);
    const group = groups.get(key) ?? [];
    if (group.some((other) => covers(other.spare, spare))) continue;
    groups.set(key, [...group.filter((other) => !covers(spare, other.spare)), { rest, spare }]);
  }
  return [...groups.values()].flatMap((group) => group.map(({ rest }) => rest));
}

export interface Move<L, S> {
  readonly leaf: L;
  readonly to: State<L, S>;
}

const MOST_STATES = 2000;
const MOST_MOVES = 50_000;

export class State<L, S> {
  declare readonly key: string;
  declare readonly isComplete: boolean;
  declare private readonly rests: Rest<L>[];
  declare private readonly automaton: Automaton<L, S>;
  private readonly moves = new Map<S, Move<L, S> | null>();

  constructor(automaton: Automaton<L, S>, key: string, rests: Rest<L>[]) {
    this.automaton = automaton;
    this.key = key;
    this.rests = rests;
    this.isComplete = rests.some(canEnd);
  }

  on(symbol: S): Move<L, S> | undefined {
    const known = this.moves.get(symbol);
    return known === undefined ? this.discover(symbol) : (known ?? undefined);
  }

  expected(): L[] {
    const leaves = new Set<L>();
    for (const rest of this.rests) visitRest(rest, (found) => leaves.add(found));
    return [...leaves];
  }

  private discover(symbol: S): Move<L, S> | undefined {
    let best = 0;
    let matched: L | undefined;
    let rests: Rest<L>[] = [];
    for (const from of this.rests) {
      visitRest(from, (found, rest) => {
        const rank = this.automaton.rank(found, symbol);
        if (rank > best) [best, matched, rests] = [rank, found, []];
        if (rank > 0 && rank === best) rests.push(rest());
      });
    }
    const move =
      matched === undefined ? undefined : { leaf: matched, to: this.automaton.stateOf(withoutDominated(rests)) };
    if (this.automaton.mayCache(move?.to)) this.moves.set(symbol, move ?? null);
    return move;
  }
}

export class Automaton<L, S> {
  /** How well a leaf matches a symbol: 0 for not at all. Only the best matches count. */
  declare readonly rank: (leaf: L, symbol: S) => number;
  declare private readonly build: () => Term<L>;
  private readonly states = new Map<string, State<L, S>>();
  private cachedMoves = 0;
  private builtTerm: Term<L> | undefined = undefined;
  private firstState: State<L, S> | undefined = undefined;

  constructor(build: () => Term<L>, rank: (leaf: L, symbol: S) => number) {
    this.build = build;
    this.rank = rank;
  }

  get term(): Term<L> {
    return (this.builtTerm ??= this.build());
  }

  get start(): State<L, S> {
    return (this.firstState ??= this.stateOf([{ term: this.term, done: 0, next: undefined }]));
  }

  stateOf(rests: Rest<L>[]): State<L, S> {
    const keys = rests.map((rest) => restKey(rest));
    const key = keys.sort().join('|');
    const state = this.states.get(key) ?? new State(this, key, rests);
    if (this.states.size < MOST_STATES) this.states.set(key, state);
    return state;
  }

  /** The cache is bounded, so that no document can make it grow without end. */
  mayCache(target: State<L, S> | undefined): boolean {
    return (target === undefined || this.states.get(target.key) === target) && ++this.cachedMoves < MOST_MOVES;
  }
}

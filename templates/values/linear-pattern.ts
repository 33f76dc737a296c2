import { Automaton, choice, leaf, repeat, sequence, type State, type Term } from '../automaton.js';
import { overBytes } from '../xml/byte-image.js';

const TOKEN = /\((?:\?[:!])?|[)|*+?]|\{\d+,?\d*\}|\[(?:\\.|[^\]\\])*\]|\\[pPu]\{[^}]*\}|\\u.{4}|\\x..|\\.|[^]/gu;
const BOUNDS: Record<string, [number, number]> = { '*': [0, Infinity], '+': [1, Infinity], '?': [0, 1] };

/** Reads the dialect that patterns are translated to: groups, quantifiers, and `(?!…)` before one character. */
function termOfPattern(pattern: RegExp): Term<RegExp> {
  const tokens = pattern.source.slice(1, -1).match(TOKEN) ?? [];
  let at = 0;

  function character(): string {
    const token = tokens[at++]!;
    if (!token.startsWith('(')) return token;
    let inner = token;
    while (tokens[at] !== ')') inner += character();
    at++;
    return `${inner})${token === '(?!' ? character() : ''}`;
  }

  function piece(): Term<RegExp> {
    let term: Term<RegExp>;
    if (tokens[at] === '(?:') {
      at++;
      term = branches();
      at++;
    } else term = leaf(new RegExp(`^${character()}`, 'u'));
    const [, least, comma, most] = /^\{(\d+)(,?)(\d*)\}$/.exec(tokens[at] ?? '') ?? [];
    const bounds = least
      ? [Number(least), comma && !most ? Infinity : Number(most || least)]
      : BOUNDS[tokens[at] ?? ''];
    if (bounds === undefined) return term;
    at++;
    return repeat(bounds[0]!, bounds[1]!, term);
  }

  function branches(): Term<RegExp> {
    const options: Term<RegExp>[][] = [[]];
    while (at < tokens.length && tokens[at] !== ')') {
      if (tokens[at] !== '|') options.at(-1)!.push(piece());
      else {
        options.push([]);
        at++;
      }
    }
    return choice(...options.map((pieces) => sequence(...pieces)));
  }

  return branches();
}

export type PatternState = State<RegExp, number>;

const MOST_ROWS = 2048;

/** Matches in one pass, for a pattern that a backtracking engine could be kept busy on for ever. */
export class LinearPattern {
  private readonly automaton: Automaton<RegExp, number>;
  readonly pattern: RegExp;
  /** Texts up to this long are left to the engine, which is quicker. */
  readonly safeLength: number;
  /** The known moves on printable ASCII and white space, from row to row of 256. Row 0 is for what is not known. */
  private moves = new Uint16Array(0);
  private readonly rows = new Map<PatternState, number>();
  private readonly states: PatternState[] = [];

  constructor(pattern: RegExp, safeLength = -1) {
    this.pattern = pattern;
    this.safeLength = safeLength;
    this.automaton = new Automaton(
      () => termOfPattern(pattern),
      (set, code) => Number(set.test(String.fromCodePoint(code))),
    );
  }

  get start(): PatternState {
    return this.automaton.start;
  }

  after(from: PatternState, text: string): PatternState | undefined {
    return overBytes(text, (bytes) => this.walk(from, text, bytes));
  }

  private walk(from: PatternState, text: string, bytes: Uint8Array): PatternState | undefined {
    let state: PatternState | undefined = from;
    for (let at = 0; state !== undefined; at++) {
      let row = this.rowOf(state);
      for (let next, { moves } = this; (next = moves[(row << 8) | bytes[at]!]!) > 0; at++) row = next;
      if (row > 0) state = this.states[row - 1]!;
      if (at === text.length) break;
      const code = text.codePointAt(at)!;
      if (code > 0xffff) at++;
      state = state.on(code)?.to;
      if (state === undefined || row === 0 || code < 0x09 || code > 0x7e) continue;
      const next = this.rowOf(state);
      this.moves[(row << 8) | code] = next;
    }
    return state;
  }

  private rowOf(state: PatternState): number {
    const known = this.rows.get(state);
    if (known !== undefined || this.rows.size === MOST_ROWS) return known ?? 0;
    const row = this.states.push(state);
    this.rows.set(state, row);
    if (row << 8 >= this.moves.length) {
      const grown = new Uint16Array(row << 9);
      grown.set(this.moves);
      this.moves = grown;
    }
    return row;
  }

  test(text: string): boolean {
    try {
      if (text.length <= this.safeLength) return this.pattern.test(text);
    } catch {
      // The engine has run out of room.
    }
    return this.after(this.start, text)?.isComplete ?? false;
  }
}

/** An engine remembers each round of a repeat, and runs out of room for that on a text of megabytes. */
export function anyLength(pattern: RegExp): LinearPattern {
  return new LinearPattern(pattern, Infinity);
}

/**
 * Joining a string to the output costs about the same whatever its length. So all the fixed markup between
 * two values is joined as one string, a run, which is made once and then found again piece by piece.
 */

/** What the last start tag still lacks: nothing, its bracket, or an attribute's quote as well. */
export type TagState = 0 | 1 | 2;
export const CLOSED = 0;
export const IN_TAG = 1;
export const IN_VALUE = 2;

/** Fixed markup, such as a tag or a listed value. */
export class Piece {
  /** For each state that it can follow. */
  declare readonly texts: readonly [string, string, string];
  /** The state after it, unless it leaves that as it is. */
  declare readonly state: TagState | undefined;
  private readonly runs: (Run | undefined)[] = [undefined, undefined, undefined];

  constructor(texts: Piece['texts'], state: TagState | undefined) {
    this.texts = texts;
    this.state = state;
  }

  /** The run of just this piece. */
  runAfter(state: TagState): Run {
    return (this.runs[state] ??= new Run(['', this.texts[state]], this.state ?? state));
  }
}

const LONGEST_RUN = 300;
const MOST_BRANCHES = 8;
/** Once these are used up, pieces that make no known run are joined one by one. */
let spareRuns = 20_000;

export class Run {
  declare readonly text: string;
  declare readonly state: TagState;
  /** The first piece that followed it, and the run that this gave. */
  piece: Piece | undefined = undefined;
  next: Run = this;
  /** The same for further pieces. */
  private branches: { piece: Piece; next: Run }[] | undefined = undefined;

  constructor(parts: string[], state: TagState) {
    // Joining an array gives one flat string, which is quicker to copy than a concatenation.
    this.text = parts.join('');
    this.state = state;
  }

  /** This run and a piece other than `piece` as one, where there is room to remember that. */
  branch(piece: Piece): Run | undefined {
    const branches = (this.branches ??= []);
    for (let i = 0; i < branches.length; i++) if (branches[i]!.piece === piece) return branches[i]!.next;
    if (branches.length === MOST_BRANCHES || this.text.length > LONGEST_RUN || spareRuns === 0) return undefined;
    spareRuns--;
    const next = new Run([this.text, piece.texts[this.state]], piece.state ?? this.state);
    if (this.piece !== undefined) branches.push({ piece, next });
    else [this.piece, this.next] = [piece, next];
    return next;
  }
}

/** Text that needs no escaping anywhere, as a piece. */
export function constantPiece(text: string): Piece {
  return new Piece([text, text, text], undefined);
}

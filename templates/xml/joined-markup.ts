/**
 * Joining a string to the output costs about the same whatever its length. So all the fixed markup between
 * two values is joined as one string. Those strings form a trie, in which each is made once and then found
 * again piece by piece.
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
  private readonly alone: (JoinedMarkup | undefined)[] = [undefined, undefined, undefined];

  constructor(texts: Piece['texts'], state: TagState | undefined) {
    this.texts = texts;
    this.state = state;
  }

  /** The markup of just this piece. */
  aloneAfter(state: TagState): JoinedMarkup {
    return (this.alone[state] ??= new JoinedMarkup(['', this.texts[state]], this.state ?? state));
  }
}

const LONGEST_JOINED = 300;
const MOST_OTHERS = 8;
/** Once these are used up, pieces that lead to no known node are joined one by one. */
let spareNodes = 20_000;

/** A node of the trie: some pieces as one string. */
export class JoinedMarkup {
  declare readonly text: string;
  declare readonly state: TagState;
  /** The first two pieces that followed it, and the nodes that they lead to. */
  piece: Piece | undefined = undefined;
  next: JoinedMarkup = this;
  secondPiece: Piece | undefined = undefined;
  secondNext: JoinedMarkup = this;
  /** Further ones, with piece and node by turns. */
  private others: (Piece | JoinedMarkup)[] | undefined = undefined;

  constructor(parts: string[], state: TagState) {
    // Joining an array gives one flat string, which is quicker to copy than a concatenation.
    this.text = parts.join('');
    this.state = state;
  }

  /** This markup and a piece other than the first two as one, where there is room to remember that. */
  branch(piece: Piece): JoinedMarkup | undefined {
    const others = (this.others ??= []);
    for (let i = 0; i < others.length; i += 2) if (others[i] === piece) return others[i + 1] as JoinedMarkup;
    if (others.length === MOST_OTHERS * 2 || this.text.length > LONGEST_JOINED || spareNodes === 0) return undefined;
    const isEmpty = this.text === '';
    spareNodes--;
    const next = isEmpty
      ? piece.aloneAfter(this.state)
      : new JoinedMarkup([this.text, piece.texts[this.state]], piece.state ?? this.state);
    if (this.piece === undefined) [this.piece, this.next] = [piece, next];
    else if (this.secondPiece === undefined) [this.secondPiece, this.secondNext] = [piece, next];
    else others.push(piece, next);
    return next;
  }
}

/** Text that needs no escaping anywhere, as a piece. */
export function constantPiece(text: string): Piece {
  return new Piece([text, text, text], undefined);
}

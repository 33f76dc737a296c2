/**
 * Joining a string to the output costs about the same whatever its length. So all the fixed markup between
 * two values is joined as one string. Those strings form a trie, in which each is made once and then found
 * again piece by piece. A large schema's trie is too big for the processor's nearest cache, so a step through
 * it looks into one object as a rule.
 */

import { compact } from './characters.js';

/** What the last start tag still lacks: nothing, its bracket, or an attribute's quote as well. */
export type TagState = 0 | 1 | 2;
export const CLOSED = 0;
export const IN_TAG = 1;
export const IN_VALUE = 2;

/** Fixed markup, such as a tag or a listed value. */
export class Piece {
  /** Where the trie goes on after a value that follows it. */
  afterValue: JoinedMarkup | undefined = undefined;
  /** For each state that it can follow. */
  declare readonly texts: readonly [string, string, string];
  /** The state after it. Undefined for a value, which is either in an attribute or closes the tag. */
  declare readonly state: TagState | undefined;
  private readonly alone: (JoinedMarkup | undefined)[] = [undefined, undefined, undefined];

  constructor(texts: Piece['texts'], state: TagState | undefined) {
    this.texts = texts;
    this.state = state;
  }

  /** The step to just this piece. */
  aloneAfter(state: TagState): JoinedMarkup {
    return (this.alone[state] ??= new JoinedMarkup('', state).lead(this));
  }
}

const LONGEST_JOINED = 300;
const MOST_OTHERS = 9;
/** Once these are used up, pieces that lead to no known node are joined one by one. */
let spareNodes = 20_000;

/** Joining an array gives one flat string, which is quicker to copy than a concatenation. */
function flat(first: string, second: string): string {
  return [first, second].join('');
}

/** A node of the trie: some pieces as one string, and the step by the first piece that followed them. */
export class JoinedMarkup {
  piece: Piece | undefined = undefined;
  next: JoinedMarkup | undefined = undefined;
  /** The text through `piece`, as it stands before a value, and where the trie goes on after that value. */
  beforeValue = '';
  afterValue: JoinedMarkup | undefined = undefined;
  /** Further pieces, by turns with copies of this node that hold their steps. */
  private others: (Piece | JoinedMarkup)[] | undefined = undefined;
  declare readonly text: string;
  declare readonly state: TagState;

  constructor(text: string, state: TagState) {
    this.text = text;
    this.state = state;
  }

  /** Takes the step by `piece` as its own. */
  lead(piece: Piece): this {
    const text = flat(this.text, piece.texts[this.state]);
    this.piece = piece;
    this.next = new JoinedMarkup(text, piece.state ?? (this.state === IN_VALUE ? IN_VALUE : CLOSED));
    this.beforeValue = piece.state === IN_TAG ? flat(text, '>') : text;
    this.afterValue = piece.afterValue;
    return this;
  }

  /** The node that holds the step by a piece other than the first, where there is room to remember that. */
  branch(piece: Piece): JoinedMarkup | undefined {
    const others = (this.others ??= []);
    for (let i = 0; i < others.length; i += 2) if (piece === others[i]) return others[i + 1] as JoinedMarkup;
    if (others.length === MOST_OTHERS * 2 || this.text.length > LONGEST_JOINED || spareNodes === 0) return undefined;
    spareNodes--;
    if (this.piece === undefined) return this.lead(piece);
    const step = new JoinedMarkup(this.text, this.state).lead(piece);
    others.push(piece, step);
    return step;
  }
}

/** Text that needs no escaping anywhere, as a piece. */
export function constantPiece(value: string): Piece {
  const text = compact(value);
  return new Piece([text, `>${text}`, text], undefined);
}

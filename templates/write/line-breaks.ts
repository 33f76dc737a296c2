import { placelessError } from '../errors.js';
import { isBlank } from '../xml/characters.js';
import { CLOSED, Piece } from '../xml/joined-markup.js';

/** A line end and the indentation after it, for a depth. */
export type LineBreaks = (depth: number) => Piece;

/** The same pieces serve one document after another, so that the markup joined from them is found again. */
let latestBreaks: [newline: string, indent: string, breaks: LineBreaks] | undefined;

export function lineBreaksFor(newline: string, spaces: number | string): LineBreaks {
  const indent = typeof spaces === 'number' ? ' '.repeat(spaces) : spaces;
  if (latestBreaks?.[0] !== newline || latestBreaks[1] !== indent) {
    if (!isBlank(indent + newline))
      throw placelessError('invalid-value', 'The options indent and newline take white space only');
    const pieces: Piece[] = [];
    const pieceOf = (text: string): Piece => new Piece([text, `>${text}`, `">${text}`], CLOSED);
    latestBreaks = [newline, indent, (depth) => (pieces[depth] ??= pieceOf(newline + indent.repeat(depth)))];
  }
  return latestBreaks[2];
}

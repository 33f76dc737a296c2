import { placelessError } from '../errors.js';
import { isBlank } from './characters.js';
import { CLOSED, Piece } from './joined-markup.js';

/** A line end and the indentation after it, for each depth, as fixed markup. */
export class LineBreaks {
  readonly newline: string;
  readonly indent: string;
  private readonly pieces: Piece[] = [];

  constructor(newline: string, indent: string) {
    if (!isBlank(indent + newline))
      throw placelessError('invalid-value', 'The options indent and newline take white space only');
    this.newline = newline;
    this.indent = indent;
  }

  at(depth: number): Piece {
    return depth < this.pieces.length ? this.pieces[depth]! : this.grow(depth);
  }

  private grow(depth: number): Piece {
    while (this.pieces.length <= depth) {
      const text = this.newline + this.indent.repeat(this.pieces.length);
      this.pieces.push(new Piece([text, `>${text}`, `">${text}`], CLOSED));
    }
    return this.pieces[depth]!;
  }
}

const recentBreaks: LineBreaks[] = [];

/** The same pieces serve one document after another, so that the markup joined from them is found again. */
export function lineBreaksFor(newline: string, spaces: number | string): LineBreaks {
  const indent = typeof spaces === 'number' ? ' '.repeat(spaces) : spaces;
  const known = recentBreaks.find((other) => other.indent === indent && other.newline === newline);
  if (known === undefined && recentBreaks.unshift(new LineBreaks(newline, indent)) > 4) recentBreaks.pop();
  return known ?? recentBreaks[0]!;
}

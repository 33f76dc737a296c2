import { partitionPoint } from '../search.js';

export interface Place {
  line: number;
  column: number;
}

/** Turns offsets into lines and columns. It reads only as far as it is asked about. */
export class LineIndex {
  declare private readonly source: string;
  private readonly starts = [0];
  private isComplete = false;

  constructor(source: string) {
    // Line ends of the same length keep the offsets.
    this.source = source.includes('\r') ? source.replace(/\r(?!\n)/g, '\n') : source;
  }

  placeOf(offset: number): Place {
    const { starts, source } = this;
    for (let start = starts[starts.length - 1]!; !this.isComplete && start <= offset;) {
      start = source.indexOf('\n', start) + 1;
      if (start > 0) starts.push(start);
      else this.isComplete = true;
    }
    const line = partitionPoint(starts.length, (i) => starts[i]! <= offset);
    return { line, column: offset - starts[line - 1]! + 1 };
  }
}

/** A place within some text, as a place in the document in which that text starts at `origin`. */
export function shiftPlace(origin: Place, { line, column }: Place): Place {
  return { line: origin.line + line - 1, column: line === 1 ? origin.column + column - 1 : column };
}

/** The place `length` characters into text that starts at `origin`. */
export function placeAfter(origin: Place, text: string, length: number): Place {
  if (/\r(?!\n)/.test(text)) return shiftPlace(origin, new LineIndex(text).placeOf(length));
  let [line, start] = [1, 0];
  for (let at = text.indexOf('\n'); at >= 0 && at < length; at = text.indexOf('\n', start)) {
    line++;
    start = at + 1;
  }
  return shiftPlace(origin, { line, column: length - start + 1 });
}

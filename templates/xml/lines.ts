import { partitionPoint } from '../search.js';

export interface Place {
  line: number;
  column: number;
}

/** Turns offsets into lines and columns. It reads only as far as it is asked about. */
export class LineIndex {
  private readonly source: string;
  private readonly starts = [0];
  private readonly lineEnd = /\r\n?|\n/g;
  private isComplete = false;

  constructor(source: string) {
    this.source = source;
  }

  placeOf(offset: number): Place {
    const { starts, lineEnd } = this;
    while (!this.isComplete && starts.at(-1)! <= offset) {
      if (lineEnd.test(this.source)) starts.push(lineEnd.lastIndex);
      else this.isComplete = true;
    }
    const line = partitionPoint(starts.length, (i) => starts[i]! <= offset);
    return { line, column: offset - starts[line - 1]! + 1 };
  }
}

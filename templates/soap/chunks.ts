/** Bytes in the pieces that they came in, so that a large response is copied only once, part by part. */
export class Chunks {
  length = 0;
  private readonly pieces: Uint8Array[] = [];
  /** The piece that was looked at last, and where it starts. */
  private index = 0;
  private start = 0;

  push(piece: Uint8Array): void {
    this.pieces.push(piece);
    this.length += piece.length;
  }

  at(offset: number): number | undefined {
    return offset >= 0 && offset < this.length ? this.pieceAt(offset)[offset - this.start] : undefined;
  }

  /** A copy, with a buffer of its own. */
  slice(from = 0, to = this.length): Uint8Array {
    const end = Math.min(to, this.length);
    const bytes = new Uint8Array(Math.max(end - from, 0));
    for (let at = from; at < end;) {
      const piece = this.pieceAt(at).subarray(at - this.start, end - this.start);
      bytes.set(piece, at - from);
      at += piece.length;
    }
    return bytes;
  }

  /** Horspool's search, which passes over most bytes unseen. */
  indexOf(pattern: Uint8Array, from: number): number {
    const last = pattern.length - 1;
    const skips = new Uint32Array(256).fill(pattern.length);
    for (let i = 0; i < last; i++) skips[pattern[i]!] = last - i;
    for (let at = from; at + last < this.length; at += skips[this.at(at + last)!]!) {
      let i = last;
      while (i >= 0 && this.at(at + i) === pattern[i]) i--;
      if (i < 0) return at;
    }
    return -1;
  }

  private pieceAt(offset: number): Uint8Array {
    const { pieces } = this;
    while (offset < this.start) this.start -= pieces[--this.index]!.length;
    while (offset >= this.start + pieces[this.index]!.length) this.start += pieces[this.index++]!.length;
    return pieces[this.index]!;
  }
}

import { XmlError } from '../errors.js';
import { limitMessage } from '../limits.js';
import { readOrNil } from '../read/nil.js';
import type { ReadOptions } from '../read/read-options.js';
import { Reader, type Read } from '../read/reader.js';
import { badBytesMessage } from '../xml/decode.js';
import { renewBudget } from '../xml/entities.js';
import { placeAfter, shiftPlace, type Place } from '../xml/lines.js';
import { BadBytes, textPiecesOf, type StreamSource } from './feed.js';

/** Thrown where the window ends inside what is being read. */
export const RAN_OUT = /* @__PURE__ */ new Error('The window needs more text');

/** Up to this size, an unfinished element is tried again with every chunk, so that a live source is not kept waiting. */
const EAGER = 1 << 14;
const LONGEST_PROLOG = 0x100000;

/**
 * A reader over the part of a stream that is in memory. The window always ends after a `>`, so
 * running into its end is the only way in which a chunk's border can show. What was being read is
 * then read again, from `checkpoint`, in a window that goes on further.
 */
export class StreamWindow extends Reader {
  private readonly pieces: AsyncGenerator<string | BadBytes, void>;
  private pending = '';
  private badBytes: BadBytes | undefined = undefined;
  private isLast = false;
  private origin: Place = { line: 1, column: 1 };
  private savedPosition = 0;
  private savedDepth = 0;

  constructor(source: StreamSource, options: ReadOptions) {
    // A value must not keep its chunk in memory.
    super('', { ...options, copyStrings: true });
    this.pieces = textPiecesOf(source);
  }

  /** Moves to before the root's start tag. */
  async begin(): Promise<void> {
    for (;;) {
      await this.refill();
      if (this.source.charCodeAt(0) === 0xfeff) this.load(this.source.slice(1));
      const { source } = this;
      try {
        return this.readProlog();
      } catch (error) {
        // A DOCTYPE that is cut off looks malformed.
        const mayBeCut =
          error instanceof XmlError && !this.isLast && source.includes('<!DOCTYPE') && source.length < LONGEST_PROLOG;
        if (error !== RAN_OUT && !mayBeCut) throw error;
        this.position = 0;
        this.doctype = undefined;
        this.load(source);
      }
    }
  }

  /** Checks what follows the root. */
  async finish(): Promise<void> {
    for (;;) {
      this.checkpoint();
      try {
        this.readEpilog();
        if (this.isLast) return;
        this.checkpoint();
      } catch (error) {
        if (error !== RAN_OUT) throw error;
      }
      await this.refill();
    }
  }

  async dispose(): Promise<void> {
    this.release();
    await this.pieces.return();
  }

  checkpoint(): void {
    this.savedPosition = this.position;
    this.savedDepth = this.depth;
  }

  /** Reads the open element, and hands on its issues. */
  readItem<T>(read: Read<T>): T {
    const { start, limits } = this;
    this.topDepth = this.depth;
    const value = this.readElement(() => readOrNil(this, read));
    if (this.position - start > limits.streamedElement)
      this.fail(limitMessage(limits, 'streamedElement'), start, 'limit-exceeded');
    this.deliverIssues();
    return value;
  }

  /** Goes back to the checkpoint, drops the text before it, and takes in more. */
  async refill(): Promise<void> {
    this.backTo(this.savedPosition, this.savedDepth, 0);
    const unread = this.source.slice(this.position);
    const wanted = unread.length > EAGER ? unread.length : 1;
    let cut = 0;
    while (cut < wanted && !this.isLast && this.badBytes === undefined) {
      if (unread.length + this.pending.length > this.limits.streamedElement) {
        if (cut > 0) break;
        this.fail(limitMessage(this.limits, 'streamedElement'), this.position, 'limit-exceeded');
      }
      const piece = (await this.pieces.next()).value as string | BadBytes | undefined;
      if (piece === undefined) this.isLast = true;
      else if (piece instanceof BadBytes) this.badBytes = piece;
      else {
        const end = piece.lastIndexOf('>') + 1;
        if (end > 0) cut = this.pending.length + end;
        this.pending += piece;
      }
    }
    if (this.badBytes !== undefined && cut === 0) {
      this.load(this.source + this.pending);
      this.fail(badBytesMessage(this.badBytes.encoding), this.source.length, 'bad-encoding');
    }
    if (this.isLast) cut = this.pending.length;
    this.origin = placeAfter(this.origin, this.source, this.position);
    this.position = this.savedPosition = 0;
    for (const level of this.path.levels) level.start = -1;
    this.path.countedAt(0);
    forgetOffsets(this);
    renewBudget(this.entities);
    this.loadBody(unread + this.pending.slice(0, cut), 0);
    this.pending = this.pending.slice(cut);
  }

  override placeOf(offset: number): Place {
    return shiftPlace(this.origin, super.placeOf(offset));
  }

  protected override failExpecting(expected: string, offset: number): never {
    if (offset >= this.source.length && !this.isLast) throw RAN_OUT;
    super.failExpecting(expected, offset);
  }
}

/** For text in which offsets mean something else from now on. */
export function forgetOffsets(reader: Reader): void {
  reader.forgetDeclaration();
  reader.plansUntil = -1;
  reader.charactersReread = 0;
  reader.knownEnds = undefined;
}

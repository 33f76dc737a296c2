/** Validates a document that is too large to hold in memory. */
import type { Issue, IssueCode } from '../../../templates/errors.js';
import { limitMessage } from '../../../templates/limits.js';
import { describeMismatch } from '../../../templates/read/mismatch.js';
import type { ReadOptions } from '../../../templates/read/read-options.js';
import { BadBytes, ChunkDecoder } from '../../../templates/stream/feed.js';
import { forgetOffsets, RAN_OUT } from '../../../templates/stream/window.js';
import type { SchemaIndex } from '../../../templates/validate/declarations.js';
import { Validator } from '../../../templates/validate/validator.js';
import { badBytesMessage } from '../../../templates/xml/decode.js';
import { printPath } from '../../../templates/xml/element-path.js';
import { renewBudget } from '../../../templates/xml/entities.js';
import { placeAfter, shiftPlace, type Place } from '../../../templates/xml/lines.js';
import { END, TEXT } from '../../../templates/xml/tag.js';

/** Text is taken in, and dropped, in amounts of this size. */
const WINDOW = 1 << 19;

function* decode(chunks: Iterable<Uint8Array>): Generator<string | BadBytes, void> {
  const decoder = new ChunkDecoder();
  for (const chunk of chunks) yield* decoder.push(chunk, false);
  yield* decoder.push(new Uint8Array(0), true);
}

/**
 * Holds a window of the document, which ends after a `>`. Compiled functions cannot wait, so chunks are taken in
 * synchronously, by the step of the scanner that runs into the window's end.
 */
export class StreamingValidator extends Validator {
  private readonly pieces: Iterator<string | BadBytes, void>;
  private pending = '';
  private isLast = false;
  private originPlace: Place = { line: 1, column: 1 };
  /** Of the open elements whose start tags have been dropped, by their offsets in the document. */
  private droppedPlaces = new Map<number, Place>();

  constructor(chunks: Iterable<Uint8Array>, schema: SchemaIndex, options: ReadOptions) {
    super('', schema, { ...options, copyStrings: true });
    this.pieces = decode(chunks);
  }

  override openDocument(): void {
    this.extend();
    if (this.source.charCodeAt(0) === 0xfeff) this.load(this.source.slice(1));
    this.retrying(() => super.openDocument());
  }

  override advance(): void {
    this.retrying(() => super.advance());
  }

  override readText(): string {
    return this.retrying(() => super.readText());
  }

  override readTag(at: number): void {
    this.retrying(() => super.readTag(at));
  }

  override readEpilog(): void {
    while (!this.isLast) this.extend();
    super.readEpilog();
  }

  override leave(): void {
    super.leave();
    if (this.position > WINDOW && this.notedDepth < 0 && !this.isPlanning) this.dropText();
  }

  override placeOf(offset: number): Place {
    if (offset < 0) return this.droppedPlaces.get(this.origin + offset) ?? this.originPlace;
    return shiftPlace(this.originPlace, super.placeOf(offset));
  }

  override bookmark(): (code: IssueCode, message: string) => Issue {
    const [step, place] = [this.path.stepAt(), this.placeOf(this.path.open.start)];
    return (code, message) => ({ code, message, path: printPath(step), ...place });
  }

  /** There is no going back, so an element's first misplaced child is reported, and the rest of it passed over. */
  protected override reorder(): void {
    const { code, message } = describeMismatch(this, this.layout.slots, []);
    const issue = this.issueAt(code, message, this.start);
    while (this.issues.at(-1)?.line === issue.line && this.issues.at(-1)!.column === issue.column) this.issues.pop();
    this.raise(issue);
    for (; this.tag !== END; this.advance()) if (this.tag !== TEXT) this.skip();
  }

  protected override failExpecting(expected: string, offset: number): never {
    if (offset >= this.source.length && !this.isLast) throw RAN_OUT;
    super.failExpecting(expected, offset);
  }

  private retrying<T>(step: () => T): T {
    for (const { position, depth } = this; ;) {
      try {
        return step();
      } catch (error) {
        if (error !== RAN_OUT) throw error;
        this.rewind(position, depth);
        if (this.source.length - position > this.limits.streamedElement)
          this.fail(limitMessage(this.limits, 'streamedElement'), position, 'limit-exceeded');
        this.extend();
      }
    }
  }

  private extend(): void {
    const { source } = this;
    let cut = 0;
    while (cut < Math.max(WINDOW, source.length - WINDOW) && !this.isLast) {
      const { value: piece } = this.pieces.next();
      if (piece instanceof BadBytes) {
        this.load(source + this.pending);
        this.fail(badBytesMessage(piece.encoding), this.source.length, 'bad-encoding');
      }
      this.isLast = piece === undefined;
      if (piece?.includes('>')) cut = this.pending.length + piece.lastIndexOf('>') + 1;
      this.pending += piece ?? '';
      if (this.isLast || this.pending.length > this.limits.streamedElement) cut = this.pending.length;
    }
    renewBudget(this.entities);
    this.loadBody(source + this.pending.slice(0, cut), source.length);
    this.pending = this.pending.slice(cut);
  }

  private dropText(): void {
    const { position, path } = this;
    const open = path.levels.slice(1, this.depth + 2);
    this.droppedPlaces = new Map(open.map(({ start }) => [this.origin + start, this.placeOf(start)]));
    this.originPlace = placeAfter(this.originPlace, this.source, position);
    for (const level of path.levels) level.start -= position;
    this.origin += position;
    this.start -= position;
    this.position = 0;
    path.countedAt(0);
    forgetOffsets(this);
    this.load(this.source.slice(position));
  }
}

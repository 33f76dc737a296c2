import { DETOUR, XmlError, type Issue, type IssueCode } from '../errors.js';
import { limitMessage, type Limits } from '../limits.js';
import { Reader } from '../read/reader.js';
import { badBytesMessage } from '../xml/decode.js';
import { placeAfter, shiftPlace, type Place } from '../xml/lines.js';
import { pathStep } from '../xml/scanner.js';
import type { Surroundings } from '../xml/text-scanner.js';
import { BadBytes, textPiecesOf, type StreamSource } from './feed.js';

/** Thrown where the window ends inside what is being read. */
export const RAN_OUT = /* @__PURE__ */ new Error('The window needs more text');

/** Up to this size, an unfinished element is tried again with every chunk, so that a live source is not kept waiting. */
const EAGER = 1 << 14;
const LONGEST_PROLOG = 1 << 20;
const MOST_NAMES = 10_000;

/** An open element: its place among its siblings, and the counts of its children. */
interface Level {
  local: string;
  occurrence: number;
  counts: Map<string, number> | undefined;
}

/**
 * A reader over the part of a stream that is in memory. The window always ends after a `>`, so
 * running into its end is the only way in which a chunk's border can show. What was being read is
 * then read again, from `checkpoint`, in a window that goes on further.
 */
export class StreamWindow extends Reader {
  /** While set, issues are left to a reader that knows the element's inner paths. */
  isInElement = false;
  private readonly pieces: AsyncGenerator<string | BadBytes, void>;
  private readonly levels: Level[] = [{ local: '', occurrence: 1, counts: undefined }];
  private pending = '';
  private badBytes: BadBytes | undefined = undefined;
  private isLast = false;
  private origin: Place = { line: 1, column: 1 };
  private savedPosition = 0;
  private savedDepth = 0;

  constructor(source: StreamSource, limits: Readonly<Limits>) {
    super('', limits);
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

  rewind(): void {
    while (this.bindings.depth > this.savedDepth) this.bindings.pop();
    this.depth = this.savedDepth;
    this.position = this.savedPosition;
    this.isEmpty = this.isNil = this.isInElement = false;
  }

  /** Goes back to the checkpoint, drops the text before it, and takes in more. */
  async refill(): Promise<void> {
    this.rewind();
    const unread = this.source.slice(this.position);
    const wanted = unread.length > EAGER ? unread.length : 1;
    let cut = 0;
    while (cut < wanted && !this.isLast && this.badBytes === undefined) {
      if (unread.length + this.pending.length > this.limits.streamedElement) {
        if (cut > 0) break;
        this.fail(limitMessage(this.limits, 'streamedElement'), this.position, 'limit-exceeded');
      }
      const { value: piece } = await this.pieces.next();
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
    this.forgetDeclaration();
    this.entities.renewBudget();
    this.loadBody(unread + this.pending.slice(0, cut), 0);
    this.pending = this.pending.slice(cut);
  }

  /** Notes the element that has just been opened, for paths. */
  countElement(): void {
    const { local } = this.tag;
    this.levels[this.depth] = { local, occurrence: this.countChild(this.depth - 1, local), counts: undefined };
  }

  countChild(depth: number, local: string): number {
    const counts = (this.levels[depth]!.counts ??= new Map<string, number>());
    const occurrence = (counts.get(local) ?? 0) + 1;
    if (occurrence > 1 || counts.size < MOST_NAMES) counts.set(local, occurrence);
    return occurrence;
  }

  /** What a reader of the text from the checkpoint on, which starts with the element `local`, cannot see. */
  surroundingsOf(local: string): Surroundings {
    const { position, depth, doctype, version } = this;
    const occurrence = (this.levels[depth]!.counts?.get(local) ?? 0) + 1;
    return {
      bindings: this.bindings.all(),
      doctype,
      version,
      entities: this.entities.declared,
      start: () => this.placeOf(position),
      path: () => `${this.pathTo(depth)}/${pathStep(local, occurrence)}`,
    };
  }

  override pathAt(): string {
    return this.pathTo(this.savedDepth);
  }

  override placeOf(offset: number): Place {
    return shiftPlace(this.origin, super.placeOf(offset));
  }

  override issueAt(code: IssueCode, message: string, offset: number): Issue {
    if (this.isInElement) throw DETOUR;
    return super.issueAt(code, message, offset);
  }

  /** Engines cut longer strings out of their source without copying, which would keep the whole window alive. */
  override keep(text: string): string {
    return text.length < 13 ? text : ` ${text}`.slice(1);
  }

  protected override failExpecting(expected: string, offset: number): never {
    if (offset >= this.source.length && !this.isLast) throw RAN_OUT;
    super.failExpecting(expected, offset);
  }

  private pathTo(depth: number): string {
    return this.levels
      .slice(1, depth + 1)
      .map(({ local, occurrence }) => `/${pathStep(local, occurrence)}`)
      .join('');
  }
}

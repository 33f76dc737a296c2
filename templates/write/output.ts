import { borrowScratch, packWords, returnScratch, type Scratch } from '../xml/scratch.js';

/** Markup that is ready to be copied, four bytes at a time. */
export class Literal {
  readonly text: string;
  /** Empty where the text is not short ASCII. */
  readonly words: number[];

  constructor(text: string) {
    this.text = text;
    this.words = text.length <= LONGEST_COPY && !/[^ -~]/.test(text) ? packWords(text) : [];
  }
}

/** Beyond this, copying character by character costs more than joining a string. */
const LONGEST_COPY = 120;
const CAPACITY = 1 << 16;

const decoder = new TextDecoder();

/**
 * Collects a document. Short ASCII pieces, which are nearly all, go into a buffer that is decoded in
 * one go. Other text is noted with its place, and joined in then.
 */
export class Output {
  private readonly scratch: Scratch = borrowScratch(CAPACITY + 2 * LONGEST_COPY);
  private readonly bytes = this.scratch.bytes;
  private readonly view = this.scratch.view;
  private length = 0;
  private insertAt: number[] = [];
  private inserts: string[] = [];
  private insertedLength = 0;
  private done = '';

  byte(code: number): void {
    this.bytes[this.length++] = code;
  }

  literal({ text, words }: Literal): void {
    const count = words.length;
    if (count === 0) return this.insert(text);
    if (this.length > CAPACITY) this.flush();
    const { view, length } = this;
    for (let i = 0; i < count; i++) view.setInt32(length + (i << 2), words[i]!, true);
    this.length = length + text.length;
  }

  /** Copies `text` if it is short and `plain` has each of its characters. */
  tryCopy(text: string, plain: Uint8Array): boolean {
    const count = text.length;
    if (count > LONGEST_COPY) return false;
    if (this.length > CAPACITY) this.flush();
    const { bytes, length } = this;
    for (let i = 0; i < count; i++) {
      const code = text.charCodeAt(i);
      if (code > 0x7f || plain[code] === 0) return false;
      bytes[length + i] = code;
    }
    this.length = length + count;
    return true;
  }

  insert(text: string): void {
    this.insertedLength += text.length;
    this.insertAt.push(this.length);
    if (this.inserts.push(text) > 4096 || this.length > CAPACITY) this.flush();
  }

  /** How many characters `take` would give. */
  get size(): number {
    return this.done.length + this.length + this.insertedLength;
  }

  /** All that was written since the last call. */
  take(): string {
    this.flush();
    const { done } = this;
    this.done = '';
    return done;
  }

  /** Hands the buffer on. The output is of no use afterwards. */
  release(): void {
    returnScratch(this.scratch);
  }

  private flush(): void {
    const ascii = decoder.decode(this.bytes.subarray(0, this.length));
    let from = 0;
    this.inserts.forEach((text, i) => {
      this.done += ascii.slice(from, (from = this.insertAt[i]!)) + text;
    });
    this.done += ascii.slice(from);
    this.length = this.insertedLength = 0;
    this.insertAt = [];
    this.inserts = [];
  }
}

import { describeValue, placelessError } from '../errors.js';
import { decodeLeniently } from '../native.js';
import { isBytes } from '../values/binary.js';
import { decoderFor, sniffEncoding, type Decoder } from '../xml/decode.js';

type Chunk = string | Uint8Array;

/** The part of a web stream that is needed where it is not async iterable. */
interface WebStream {
  getReader(): {
    read(): Promise<{ done: boolean; value?: Chunk | undefined }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** A Node stream, a web stream, or any iterable of bytes or strings. */
export type StreamSource = AsyncIterable<Chunk> | Iterable<Chunk> | WebStream | Uint8Array;

const PIECE = 1 << 16;

async function* chunksOf(source: StreamSource): AsyncGenerator<Chunk, void, undefined> {
  if (typeof source === 'string' || isBytes(source)) yield source;
  else if (!('getReader' in source)) yield* source;
  else {
    const reader = source.getReader();
    try {
      for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value!;
    } finally {
      // A stream that has failed rejects again here, and its first error is the one to report.
      await reader.cancel().catch(() => undefined);
      reader.releaseLock();
    }
  }
}

/** Stands for bytes that are not valid in their encoding, after the text that came before them. */
export class BadBytes {
  readonly encoding: string;

  constructor(encoding: string) {
    this.encoding = encoding;
  }
}

/** The part of a piece before its first bad byte. It may start inside a character, which is no fault. */
function textBeforeFault(piece: Uint8Array, encoding: string): string {
  const text = decodeLeniently(piece, /^utf-32/i.test(encoding) ? 'utf-8' : encoding);
  return /^\uFFFD{0,3}([^\uFFFD]*)\uFFFD/.exec(text)?.[1] ?? '';
}

/** Decodes chunks that may split anywhere. */
export class ChunkDecoder {
  private head = new Uint8Array(0);
  private encoding = '';
  private decode: Decoder | undefined = undefined;

  *push(chunk: Uint8Array, isLast: boolean): Generator<string | BadBytes, void, undefined> {
    let bytes = chunk;
    if (this.decode === undefined) {
      if (this.head.length > 0) {
        bytes = new Uint8Array(this.head.length + chunk.length);
        bytes.set(this.head);
        bytes.set(chunk, this.head.length);
      }
      // The encoding is known once the declaration has ended.
      if (!isLast && (bytes.length < 4 || (bytes.length < 200 && !bytes.includes(0x3e)))) {
        this.head = Uint8Array.from(bytes);
        return;
      }
      this.encoding = sniffEncoding(bytes);
      this.decode = decoderFor(this.encoding);
    }
    for (let at = 0; at < bytes.length || (isLast && at === 0); at += PIECE) {
      const piece = bytes.subarray(at, at + PIECE);
      let text: string;
      try {
        text = this.decode(piece, isLast);
      } catch {
        yield* [textBeforeFault(piece, this.encoding), new BadBytes(this.encoding)];
        return;
      }
      yield text;
    }
  }
}

/** A source's text in pieces of a bounded size. Ending the iteration releases the source. */
export async function* textPiecesOf(source: StreamSource): AsyncGenerator<string | BadBytes, void, undefined> {
  const decoder = new ChunkDecoder();
  for await (const chunk of chunksOf(source)) {
    if (isBytes(chunk)) yield* decoder.push(chunk, false);
    else if (typeof chunk === 'string')
      for (let at = 0; at < chunk.length; at += PIECE) yield chunk.slice(at, at + PIECE);
    else
      throw placelessError('malformed-xml', `Found ${describeValue(chunk)} in the stream, expected bytes or a string`);
  }
  yield* decoder.push(new Uint8Array(0), true);
}

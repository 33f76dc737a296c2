import { describeValue, placelessError } from '../errors.js';
import type { Limits } from '../limits.js';
import { readWith } from '../read/parse.js';
import { isBytes } from '../values/binary.js';
import { decodeDocument, decoderFor, sniffEncoding } from '../xml/decode.js';
import { encoderFor, type Encoder } from '../xml/encode.js';
import type { Entities } from '../xml/entities.js';
import { Scanner } from '../xml/scanner.js';
import { scanNodes, type ElementNode } from './nodes.js';

export type Range = [from: number, to: number];
/** New text, or a part of the old. */
export type SourcePiece = string | Range;

export function textOfOriginal(given: string | Uint8Array): string {
  if (typeof given === 'string') return given;
  if (isBytes(given)) return decodeDocument(given);
  throw placelessError('malformed-xml', `Found ${describeValue(given)}, expected XML as a string or a Uint8Array`);
}

function utf32Encoder(name: string): Encoder {
  const encode = (text: string): Uint8Array => {
    const characters = [...text];
    const view = new DataView(new ArrayBuffer(characters.length * 4));
    characters.forEach((character, i) => view.setUint32(i * 4, character.codePointAt(0)!, name.endsWith('LE')));
    return new Uint8Array(view.buffer);
  };
  return { name, hasBomByDefault: true, has: undefined, encode };
}

/** Where each character starts. A legacy encoding may have two codes for one, so kept text is copied, not encoded. */
function byteOffsets(bytes: Uint8Array, encoding: string, length: number): Uint32Array {
  const offsets = new Uint32Array(length + 1);
  if (bytes.length === length) return offsets.map((_, i) => i);
  const decode = decoderFor(encoding);
  const isStateful = /2022/.test(encoding);
  for (let at = 0, count = 0; at < bytes.length; at++) {
    const isAscii = bytes[at]! < 0x80 && offsets[count] === at && !isStateful;
    for (let left = isAscii ? 1 : decode(bytes.subarray(at, at + 1), false).length; left > 0; left--)
      offsets[++count] = at + 1;
    // The shift back to ASCII goes with the text before it.
    if (bytes[at - 2] === 0x1b && bytes[at - 1] === 0x28) offsets[count] = at + 1;
  }
  return offsets;
}

/** The document that is edited, and the way from pieces back to its own form. */
export class Original {
  /** What the ranges refer to: the text with no BOM, with XML 1.1's line ends plain and markup entities put in. */
  readonly source: string;
  readonly root: ElementNode;
  readonly entities: Entities;
  readonly encoder: Encoder | undefined;
  private readonly given: string | Uint8Array;
  private readonly text: string;

  constructor(given: string | Uint8Array, text: string, limits: Readonly<Limits>, supplied: Entities['supplied']) {
    const scanner = new Scanner(text, limits);
    scanner.entities.supplied = supplied;
    this.root = readWith(scanner, scanNodes);
    this.source = scanner.source;
    this.entities = scanner.entities;
    this.entities.markAsPaid(Infinity);
    this.given = given;
    this.text = text.replace(/^\uFEFF/, '');
    const encoding = typeof given === 'string' ? undefined : sniffEncoding(given);
    if (encoding !== undefined) this.encoder = (encoding.startsWith('UTF-32') ? utf32Encoder : encoderFor)(encoding);
    else this.encoder = undefined;
  }

  join(inSource: SourcePiece[]): string | Uint8Array {
    const { given, text, encoder } = this;
    const pieces = this.source === text ? inSource : this.inText(inSource);
    if (typeof given !== 'string' && encoder!.has !== undefined) return this.joinBytes(pieces, given, encoder!);
    const hasBom = typeof given === 'string' ? given.length > text.length : given[0]! > 0xee || given[2] === 0xfe;
    const parts = pieces.map((piece) => (typeof piece === 'string' ? piece : text.slice(...piece)));
    const whole = (hasBom ? '\uFEFF' : '') + parts.join('');
    return encoder?.encode(whole) ?? whole;
  }

  private joinBytes(pieces: SourcePiece[], bytes: Uint8Array, encoder: Encoder): Uint8Array {
    const offsets = byteOffsets(bytes, encoder.name, this.text.length);
    const parts = pieces.map((piece) =>
      typeof piece === 'string' ? encoder.encode(piece) : bytes.subarray(offsets[piece[0]], offsets[piece[1]]),
    );
    const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
    parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
    return whole;
  }

  /** Brings back what the scanner rewrote. An entity that an edit cuts into stays written out. */
  private inText(pieces: SourcePiece[]): SourcePiece[] {
    const { source, text } = this;
    // Within what was rewritten, -1.
    const offsets = new Int32Array(source.length + 1).fill(-1);
    const reference = /&[^\s&;<]+;/y;
    for (let at = 0, inText = 0; at <= source.length;) {
      offsets[at] = reference.lastIndex = inText;
      const name = text[inText] === '&' ? reference.exec(text)?.[0] : undefined;
      const isInlined = name !== undefined && !source.startsWith(name, at);
      inText += isInlined ? name.length : text[inText] === '\r' && source[at] === '\n' ? 2 : 1;
      at += isInlined ? this.entities.inlineMarkup(name, 0).length : 1;
    }
    return pieces.flatMap((piece): SourcePiece[] => {
      if (typeof piece === 'string') return [piece];
      let [from, to] = piece;
      while (from < to && offsets[from]! < 0) from++;
      while (to > from && offsets[to]! < 0) to--;
      const kept: SourcePiece = from < to ? [offsets[from]!, offsets[to]!] : '';
      return [source.slice(piece[0], from), kept, source.slice(to, piece[1])];
    });
  }
}

import { placelessError, XmlError } from '../errors.js';
import { textCodecs } from '../native.js';
import { LineIndex } from './lines.js';

/** Turns bytes into text, chunk by chunk. Throws where they are not valid in its encoding. */
export type Decoder = (chunk: Uint8Array, isLast: boolean) => string;

const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';
const LATIN_1 = /^(?:iso[-_]?8859[-_]1|latin-?1|l1|cp819|ibm819)$/i;
const ASCII = /^(?:(?:us-)?ascii|iso646-us|ansi_x3\.4-1968)$/i;
const UTF_32 = /^utf-32[lb]e$/i;

function fromCodes(codes: Uint8Array | Uint32Array): string {
  let text = '';
  const join = codes.BYTES_PER_ELEMENT === 1 ? String.fromCharCode : String.fromCodePoint;
  // Spreading would step through an iterator.
  for (let at = 0; at < codes.length; at += 8192) text += Reflect.apply(join, String, codes.subarray(at, at + 8192));
  return text;
}

function decodeAscii(chunk: Uint8Array): string {
  if (chunk.some((code) => code > 0x7f)) throw new TypeError('Not ASCII');
  return fromCodes(chunk);
}

function decodeWindows1252(chunk: Uint8Array): string {
  return fromCodes(chunk).replace(/[\x80-\x9F]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]!);
}

function utf32Decoder(isLittleEndian: boolean): Decoder {
  let rest: Uint8Array = new Uint8Array(0);
  return (chunk, isLast) => {
    const bytes = new Uint8Array(rest.length + chunk.length);
    bytes.set(rest);
    bytes.set(chunk, rest.length);
    rest = bytes.subarray(bytes.length & ~3);
    const view = new DataView(bytes.buffer);
    const codes = new Uint32Array(bytes.length >> 2).map((_, i) => view.getUint32(i << 2, isLittleEndian));
    if ((isLast && rest.length > 0) || codes.some((code) => code > 0x10ffff)) throw new TypeError('Not UTF-32');
    return fromCodes(codes);
  };
}

/** Whether the encoding is one that is not left to TextDecoder. */
export function isDecodedExactly(encoding: string): boolean {
  return LATIN_1.test(encoding) || ASCII.test(encoding) || UTF_32.test(encoding);
}

/** TextDecoder takes ASCII and ISO-8859-1 for windows-1252, and some Node versions do the reverse. */
export function decoderFor(encoding: string): Decoder {
  if (LATIN_1.test(encoding)) return fromCodes;
  if (ASCII.test(encoding)) return decodeAscii;
  if (UTF_32.test(encoding)) return utf32Decoder(/le$/i.test(encoding));
  try {
    const decoder = new (textCodecs().TextDecoder)(encoding, { fatal: true });
    if (decoder.encoding === 'windows-1252') return decodeWindows1252;
    return (chunk, isLast) => decoder.decode(chunk, { stream: !isLast });
  } catch {
    throw placelessError('bad-encoding', `The encoding "${encoding}" is not supported here; convert the file to UTF-8`);
  }
}

/** The encoding that a byte-order mark, the first characters or the XML declaration give away. */
export function sniffEncoding(head: Uint8Array): string {
  const [a, b, c, d] = head;
  if (a === 0 && b === 0) return 'UTF-32BE';
  if (c === 0 && d === 0 && (b === 0 || b === 0xfe)) return 'UTF-32LE';
  if (a === 0 || (a === 0xfe && b === 0xff)) return 'UTF-16BE';
  if (b === 0 || (a === 0xff && b === 0xfe)) return 'UTF-16LE';
  const end = head.subarray(0, 200).indexOf(0x3e);
  const declared = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)/.exec(
    fromCodes(head.subarray(0, end < 0 ? 200 : end)),
  )?.[1];
  // A string that is saved as UTF-8 often keeps a declaration of UTF-16, which these bytes cannot be.
  return declared === undefined || /^(?:utf-?(?:16|32)|unicode)/i.test(declared) ? 'UTF-8' : declared;
}

export function badBytesMessage(encoding: string): string {
  return `Found bytes that are not valid ${encoding}; declare the file's true encoding, as in <?xml version="1.0" encoding="windows-1252"?>`;
}

/** The text of a whole document. */
export function decodeDocument(bytes: Uint8Array, encoding = sniffEncoding(bytes)): string {
  const decode = decoderFor(encoding);
  try {
    return decode(bytes, true);
  } catch (error) {
    // Engines may report a string that would be too long with the same error as bad bytes.
    if (
      (error as Error).name !== 'TypeError' ||
      (bytes.length >= 2 ** 28 && validLength(bytes, encoding, 0, BLOCK) === bytes.length)
    ) {
      throw placelessError('limit-exceeded', 'The document is too large for one string; read it with streamElements');
    }
    const before = validStart(bytes, encoding);
    const place = new LineIndex(before).placeOf(before.length);
    throw new XmlError({ code: 'bad-encoding', message: badBytesMessage(encoding), path: '', ...place });
  }
}

const BLOCK = 1 << 16;

/** How many bytes decode, to the nearest `step`, once `from` are known to. */
function validLength(bytes: Uint8Array, encoding: string, from: number, step: number): number {
  const decode = decoderFor(encoding);
  let at = 0;
  try {
    for (let size; at < bytes.length; at += size) {
      size = at < from ? BLOCK : step;
      decode(bytes.subarray(at, at + size), false);
    }
  } catch {
    return at;
  }
  return bytes.length;
}

/** The text before the first bad byte. */
export function validStart(bytes: Uint8Array, encoding: string): string {
  const length = validLength(bytes, encoding, validLength(bytes, encoding, 0, BLOCK), 1);
  return decoderFor(encoding)(bytes.subarray(0, Math.min(length, 2 ** 28)), false);
}

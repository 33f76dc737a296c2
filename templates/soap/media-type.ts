import { decodeLeniently } from '../native.js';
import { decodeDocument, sniffEncoding } from '../xml/decode.js';

export interface MediaType {
  /** In lower case, as are the names of the parameters. */
  type: string;
  parameters: Map<string, string>;
}

export function parseMediaType(header: string | null | undefined): MediaType {
  const text = header ?? '';
  const parameters = new Map<string, string>();
  for (const [, name, quoted, bare] of text.matchAll(/;\s*([^\s=;]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s;,]*))/g))
    parameters.set(name!.toLowerCase(), quoted?.replace(/\\(.)/g, '$1') ?? bare!);
  return { type: text.split(';')[0]!.trim().toLowerCase(), parameters };
}

/** As RFC 7303 has it: a byte-order mark first, then the charset, then the XML declaration. */
function encodingOf(bytes: Uint8Array, { parameters }: MediaType): string {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'UTF-8';
  // A server's script may let blank lines slip before the declaration.
  const start = bytes[1] === 0 ? 0 : bytes.findIndex((byte) => byte !== 0x20 && (byte < 0x09 || byte > 0x0d));
  const sniffed = sniffEncoding(bytes.subarray(Math.max(start, 0)));
  const charset = parameters.get('charset');
  const isWide = (encoding: string): boolean => /^utf-?(?:16|32)/i.test(encoding);
  // The bytes themselves tell whether characters are wide, and in which order.
  return !charset || isWide(sniffed) || isWide(charset) ? sniffed : charset;
}

/** Throws an XmlError where the bytes do not fit their encoding. */
export function decodeBody(bytes: Uint8Array, mediaType: MediaType): string {
  const text = decodeDocument(bytes, encodingOf(bytes, mediaType));
  // Once it is read, the declaration can give way to blanks, which may stand after others. Lines keep their numbers.
  return text.replace(/^\s+(?:<\?xml\s[^>]*>)?/, (start) => start.replace(/[^\r\n]/g, ' '));
}

/** For showing a body, whatever it is. */
export function decodeLoosely(bytes: Uint8Array, mediaType: MediaType): string {
  try {
    return decodeDocument(bytes, encodingOf(bytes, mediaType));
  } catch {
    return decodeLeniently(bytes);
  }
}

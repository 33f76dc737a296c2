/** Splits a MIME multipart body (RFC 2046). */
import { decodeBase64 } from '../values/binary.js';
import { parseMediaType, type MediaType } from './media-type.js';

export interface MimePart {
  /** The Content-ID, without its angle brackets. */
  id: string;
  mediaType: MediaType;
  body: Uint8Array;
}

const [CR, LF, DASH] = [0x0d, 0x0a, 0x2d];
const decoder = /* @__PURE__ */ new TextDecoder();

export function bareId(contentId: string): string {
  return contentId.trim().replace(/^<|>$/g, '');
}

/** Where the next line starts that is the delimiter, or -1. */
function findDelimiter(bytes: Uint8Array, delimiter: Uint8Array, from: number): number {
  for (let at = bytes.indexOf(DASH, from); at >= 0; at = bytes.indexOf(DASH, at + 1)) {
    if ((at > 0 && bytes[at - 1] !== LF) || !delimiter.every((byte, i) => bytes[at + i] === byte)) continue;
    const end = at + delimiter.length;
    if (/^(?:--|[ \t\r\n])/.test(decoder.decode(bytes.subarray(end, end + 2)))) return at;
  }
  return -1;
}

function decodeTransfer(body: Uint8Array, encoding = ''): Uint8Array {
  if (/^base64$/i.test(encoding)) return decodeBase64(decoder.decode(body)) ?? body;
  if (!/^quoted-printable$/i.test(encoding)) return body;
  const text = decoder
    .decode(body)
    .replace(/=(?:[ \t]*\r?\n|([\dA-F]{2}))/gi, (_, hex?: string) =>
      hex ? String.fromCharCode(parseInt(hex, 16)) : '',
    );
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

function readPart(bytes: Uint8Array): MimePart {
  let at = 0;
  let head = '';
  for (let line = '-'; line.trim() !== '' && at < bytes.length; head += line) {
    const end = bytes.indexOf(LF, at) + 1 || bytes.length;
    line = decoder.decode(bytes.subarray(at, end));
    at = end;
  }
  const fields = head.replace(/\r?\n[ \t]+/g, ' ').matchAll(/^([\w-]+):(.*)/gm);
  const headers = new Map([...fields].map(([, name, value]) => [name!.toLowerCase(), value!.trim()]));
  return {
    id: bareId(headers.get('content-id') ?? ''),
    mediaType: parseMediaType(headers.get('content-type')),
    body: decodeTransfer(bytes.subarray(at), headers.get('content-transfer-encoding')),
  };
}

/** The parts, or undefined where the closing delimiter is missing. */
export function splitMultipart(bytes: Uint8Array, boundary: string): MimePart[] | undefined {
  const delimiter = new TextEncoder().encode(`--${boundary}`);
  const parts: MimePart[] = [];
  for (let at = findDelimiter(bytes, delimiter, 0); at >= 0;) {
    if (bytes[at + delimiter.length] === DASH) return parts;
    const start = bytes.indexOf(LF, at) + 1;
    at = start === 0 ? -1 : findDelimiter(bytes, delimiter, start);
    // The line end before a delimiter belongs to the delimiter.
    if (at >= 0) parts.push(readPart(bytes.subarray(start, at - (bytes[at - 2] === CR ? 2 : 1))));
  }
  return undefined;
}

/** Splits and joins MIME multipart bodies (RFC 2046). */
import { encodeUtf8, decodeLeniently } from '../native.js';
import { decodeBase64 } from '../values/binary.js';
import type { Chunks } from './chunks.js';
import type { SoapAttachment } from './options.js';

export interface MimePart extends SoapAttachment {
  contentType: string;
  /** The Content-Location, by which SOAP with Attachments may refer to it too. */
  location?: string;
}

const CR = 0x0d;
const LF = 0x0a;
const DASH = 0x2d;

export function bareId(contentId: string): string {
  return contentId.trim().replace(/^<|>$/g, '');
}

/** Where the next line starts that is the delimiter, or -1. */
export function findDelimiter(bytes: Chunks, boundary: string, from: number): number {
  const delimiter = encodeUtf8(`--${boundary}`);
  for (let at = bytes.indexOf(delimiter, from); at >= 0; at = bytes.indexOf(delimiter, at + 1)) {
    const end = at + delimiter.length;
    const startsLine = at === 0 || bytes.at(at - 1) === LF;
    if (startsLine && /^(?:--|[ \t\r\n])/.test(decodeLeniently(bytes.slice(end, end + 2)))) return at;
  }
  return -1;
}

function nextLine(bytes: Chunks, from: number): number {
  let at = from;
  while (at < bytes.length && bytes.at(at) !== LF) at++;
  return at + 1;
}

function decodeTransfer(body: Uint8Array, encoding = ''): Uint8Array {
  if (/^base64$/i.test(encoding)) return decodeBase64(decodeLeniently(body)) ?? body;
  if (!/^quoted-printable$/i.test(encoding)) return body;
  const text = decodeLeniently(body).replace(/=(?:[ \t]*\r?\n|([\dA-F]{2}))/gi, (_, hex?: string) =>
    hex ? String.fromCharCode(parseInt(hex, 16)) : '',
  );
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

function readPart(bytes: Chunks, start: number, end: number): MimePart {
  let at = start;
  let head = '';
  for (let line = '-'; line.trim() !== '' && at < end; head += line)
    line = decodeLeniently(bytes.slice(at, (at = Math.min(nextLine(bytes, at), end))));
  const fields = head.replace(/\r?\n[ \t]+/g, ' ').matchAll(/^([\w-]+):(.*)/gm);
  const headers = new Map([...fields].map(([, name, value]) => [name!.toLowerCase(), value!.trim()]));
  const location = headers.get('content-location');
  return {
    id: bareId(headers.get('content-id') ?? ''),
    contentType: headers.get('content-type') ?? '',
    body: decodeTransfer(bytes.slice(at, end), headers.get('content-transfer-encoding')),
    ...(location && { location }),
  };
}

/** The parts, or undefined where the closing delimiter is missing. */
export function splitMultipart(bytes: Chunks, boundary: string): MimePart[] | undefined {
  const parts: MimePart[] = [];
  for (let at = findDelimiter(bytes, boundary, 0); at >= 0;) {
    if (bytes.at(at + encodeUtf8(boundary).length + 2) === DASH) return parts;
    const start = nextLine(bytes, at);
    at = findDelimiter(bytes, boundary, start);
    // The line end before a delimiter belongs to the delimiter.
    if (at >= 0) parts.push(readPart(bytes, start, at - (bytes.at(at - 2) === CR ? 2 : 1)));
  }
  return undefined;
}

/** The pieces of the body. Those of the parts are not copied. */
export function joinMultipart(parts: readonly SoapAttachment[], boundary: string): Uint8Array[] {
  const pieces = parts.flatMap(({ id, contentType = 'application/octet-stream', body }, index) => {
    if (/[^ -~]/.test(id + contentType) || /[<>]/.test(id))
      throw new TypeError('The id or the content type of an attachment has a character that MIME forbids');
    const headers = `Content-Type: ${contentType}\r\nContent-Transfer-Encoding: binary\r\nContent-ID: <${id}>`;
    return [encodeUtf8(`${index > 0 ? '\r\n' : ''}--${boundary}\r\n${headers}\r\n\r\n`), body];
  });
  return [...pieces, encodeUtf8(`\r\n--${boundary}--\r\n`)];
}

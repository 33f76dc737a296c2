import { nativeBufferOf, decodeLeniently } from '../native.js';
import { builtin, type SimpleType } from './simple-type.js';

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const HEX = '0123456789ABCDEF';
const NOT_BASE64 = /[^A-Za-z\d+/=]/;
const BASE64_VALUES = /* @__PURE__ */ Uint8Array.from({ length: 128 }, (_, code) =>
  BASE64.indexOf(String.fromCharCode(code)),
);
/** Arrays up to this size live on the heap, until something asks for their buffer. */
const SMALL = 64;

/** True also of a Buffer, and of an array from another realm. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array';
}

const BASE64_END = /^(?:[AQgw]==|.[AEIMQUYcgkosw048]=|[^=]{3}|)$/;

/**
 * A Buffer passes over what is no digit, and takes the URL alphabet too. So with none of that alphabet, and the
 * expected number of bytes, all was in order, and no pattern has to look at each character.
 */
function decodeLongBase64(text: string): Uint8Array | undefined {
  const trimmed = text.trim();
  const digits = trimmed.includes(' ') ? trimmed.replace(/[ \n]+/g, '') : trimmed;
  let count = digits.length;
  for (let at = digits.indexOf('\n'); at >= 0; at = digits.indexOf('\n', at + 1)) count--;
  const padding = digits.indexOf('=');
  const isSound = count % 4 === 0 && (padding < 0 || padding >= digits.length - 2) && BASE64_END.test(digits.slice(-3));
  if (!isSound || digits.includes('-') || digits.includes('_') || /[^\0-\xFF]/.test(text)) return undefined;
  const bytes = new Uint8Array((count / 4) * 3 - (padding < 0 ? 0 : digits.length - padding));
  const hasOnlySpaceAround = !text.includes('\xA0');
  return hasOnlySpaceAround && nativeBufferOf(bytes)?.write(digits, 'base64') === bytes.length ? bytes : undefined;
}

export function decodeBase64(text: string): Uint8Array | undefined {
  const long = text.length > 400 ? decodeLongBase64(text) : undefined;
  if (long !== undefined) return long;
  // Line breaks are the usual white space, and go quicker without a pattern.
  let digits = text.replaceAll('\n', '');
  if (NOT_BASE64.test(digits) && NOT_BASE64.test((digits = digits.replace(/[ \t\r]+/g, '')))) return undefined;
  const padding = digits.indexOf('=');
  if (digits.length % 4 !== 0 || !BASE64_END.test(digits.slice(-3))) return undefined;
  if (padding >= 0 && padding < digits.length - 2) return undefined;
  const bytes = new Uint8Array(Math.floor(((padding < 0 ? digits.length : padding) * 3) / 4));
  const native = bytes.length > SMALL ? nativeBufferOf(bytes) : undefined;
  if (native !== undefined) native.write(digits, 'base64');
  else {
    for (let from = 0, to = 0; to < bytes.length; from += 4) {
      let group = 0;
      for (let i = 0; i < 4; i++) group = (group << 6) | (BASE64_VALUES[digits.charCodeAt(from + i)]! & 63);
      for (let shift = 16; shift >= 0 && to < bytes.length; shift -= 8) bytes[to++] = group >> shift;
    }
  }
  return bytes;
}

export function encodeBase64(bytes: Uint8Array): string {
  const native = nativeBufferOf(bytes);
  if (native !== undefined) return native.toString('base64');
  const codes = new Uint8Array(Math.ceil(bytes.length / 3) * 4);
  for (let from = 0, to = 0; from < bytes.length; from += 3) {
    const group = (bytes[from]! << 16) | ((bytes[from + 1] ?? 0) << 8) | (bytes[from + 2] ?? 0);
    for (let i = 0; i < 4; i++)
      codes[to++] = from + i > bytes.length ? 0x3d : BASE64.charCodeAt((group >> (18 - i * 6)) & 63);
  }
  return decodeLeniently(codes);
}

function decodeHex(text: string): Uint8Array | undefined {
  if (text.length % 2 !== 0 || /[^\da-fA-F]/.test(text)) return undefined;
  const nibble = (at: number): number => (text.charCodeAt(at) & 15) + (text.charCodeAt(at) > 0x39 ? 9 : 0);
  const bytes = new Uint8Array(text.length / 2);
  if (bytes.length > SMALL && nativeBufferOf(bytes)?.write(text, 'hex') !== undefined) return bytes;
  for (let i = 0; i < bytes.length; i++) bytes[i] = (nibble(i * 2) << 4) | nibble(i * 2 + 1);
  return bytes;
}

export function encodeHex(bytes: Uint8Array): string {
  if (bytes.length > SMALL && nativeBufferOf(bytes) !== undefined)
    return nativeBufferOf(bytes)!.toString('hex').toUpperCase();
  let text = '';
  for (const byte of bytes) text += HEX[byte >> 4]! + HEX[byte & 15]!;
  return text;
}

/** What a reader's or a writer's scope offers in a SOAP message whose bytes travel beside the XML. */
export interface AttachmentScope {
  /** The bytes that a text stands for. */
  attached?(text: string): Uint8Array | undefined;
  /** The text that stands for bytes, unless they are to be written out. */
  attach?(bytes: Uint8Array, isReference: boolean): string | undefined;
}

export const base64Binary: SimpleType<Uint8Array> = /* @__PURE__ */ builtin<Uint8Array>({
  name: 'base64Binary',
  expected: 'base64 data',
  expectedValue: 'a Uint8Array',
  read: (text, scope) => (scope as AttachmentScope).attached?.(text) ?? decodeBase64(text),
  write: (value, scope) =>
    isBytes(value) ? ((scope as AttachmentScope).attach?.(value, false) ?? encodeBase64(value)) : undefined,
  shortcuts: { isPlain: true },
});

export const hexBinary: SimpleType<Uint8Array> = /* @__PURE__ */ builtin<Uint8Array>({
  name: 'hexBinary',
  expected: 'pairs of hexadecimal digits',
  expectedValue: 'a Uint8Array',
  read: decodeHex,
  write: (value) => (isBytes(value) ? encodeHex(value) : undefined),
  shortcuts: { isPlain: true },
});

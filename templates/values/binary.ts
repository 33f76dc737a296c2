import { builtin } from './simple-type.js';

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const HEX = '0123456789ABCDEF';
const SPACE = 64;
const OTHER = 255;

const encoder = /* @__PURE__ */ new TextEncoder();
const decoder = /* @__PURE__ */ new TextDecoder();
const BASE64_CODES = /* @__PURE__ */ encoder.encode(BASE64);
const BASE64_VALUES = /* @__PURE__ */ Uint8Array.from({ length: 256 }, (_, code) => {
  const character = String.fromCharCode(code);
  return ' \t\n\r'.includes(character) ? SPACE : BASE64.indexOf(character) & OTHER;
});

/** True also of a Buffer, and of an array from another realm. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array';
}

export function decodeBase64(text: string): Uint8Array | undefined {
  // The output never overtakes the input, so they share a buffer.
  const bytes = encoder.encode(text);
  let [length, group, digits, at] = [0, 0, 0, 0];
  for (; at < bytes.length; at++) {
    const value = BASE64_VALUES[bytes[at]!]!;
    if (value === SPACE) continue;
    if (value === OTHER) break;
    group = (group << 6) | value;
    if (++digits < 4) continue;
    bytes[length++] = group >> 16;
    bytes[length++] = group >> 8;
    bytes[length++] = group;
    group = digits = 0;
  }
  const padding = text.slice(at).replace(/[ \t\n\r]+/g, '');
  if (digits === 2 && padding === '==' && (group & 15) === 0) bytes[length++] = group >> 4;
  else if (digits === 3 && padding === '=' && (group & 3) === 0) {
    bytes[length++] = group >> 10;
    bytes[length++] = group >> 2;
  } else if (digits !== 0 || padding !== '') return undefined;
  return bytes.slice(0, length);
}

export function encodeBase64(bytes: Uint8Array): string {
  const codes = new Uint8Array(Math.ceil(bytes.length / 3) * 4);
  for (let from = 0, to = 0; from < bytes.length; from += 3) {
    const group = (bytes[from]! << 16) | ((bytes[from + 1] ?? 0) << 8) | (bytes[from + 2] ?? 0);
    codes[to++] = BASE64_CODES[group >> 18]!;
    codes[to++] = BASE64_CODES[(group >> 12) & 63]!;
    codes[to++] = from + 1 < bytes.length ? BASE64_CODES[(group >> 6) & 63]! : 0x3d;
    codes[to++] = from + 2 < bytes.length ? BASE64_CODES[group & 63]! : 0x3d;
  }
  return decoder.decode(codes);
}

function decodeHex(text: string): Uint8Array | undefined {
  if (text.length % 2 !== 0 || /[^\da-fA-F]/.test(text)) return undefined;
  const nibble = (at: number): number => (text.charCodeAt(at) & 15) + (text.charCodeAt(at) > 0x39 ? 9 : 0);
  const bytes = new Uint8Array(text.length / 2);
  for (let i = 0; i < bytes.length; i++) bytes[i] = (nibble(i * 2) << 4) | nibble(i * 2 + 1);
  return bytes;
}

export function encodeHex(bytes: Uint8Array): string {
  let text = '';
  for (const byte of bytes) text += HEX[byte >> 4]! + HEX[byte & 15]!;
  return text;
}

export const base64Binary = /* @__PURE__ */ builtin<Uint8Array>({
  name: 'base64Binary',
  expected: 'base64 data',
  expectedValue: 'a Uint8Array',
  read: decodeBase64,
  write: (value) => (isBytes(value) ? encodeBase64(value) : undefined),
});

export const hexBinary = /* @__PURE__ */ builtin<Uint8Array>({
  name: 'hexBinary',
  expected: 'pairs of hexadecimal digits',
  expectedValue: 'a Uint8Array',
  read: decodeHex,
  write: (value) => (isBytes(value) ? encodeHex(value) : undefined),
});

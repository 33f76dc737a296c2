/** The little that is used of Node's Buffer. Where the platform has it, it is many times quicker than a loop. */
export interface NativeBuffer {
  toString(encoding: string): string;
  write(text: string, encoding: string): number;
}

type TextCodecs = Pick<typeof globalThis, 'TextDecoder' | 'TextEncoder'>;

interface Platform {
  process?: { getBuiltinModule?(name: string): unknown };
  Buffer?: { from(buffer: ArrayBufferLike, offset: number, length: number): NativeBuffer };
}

/** The same memory as a Buffer. */
export function nativeBufferOf({ buffer, byteOffset, length }: Uint8Array): NativeBuffer | undefined {
  return (globalThis as Platform).Buffer?.from(buffer, byteOffset, length);
}

/** Jest's jsdom hides these globals, but Node still has them. */
export function textCodecs(): TextCodecs {
  if (typeof TextDecoder === 'function' && typeof TextEncoder === 'function') return globalThis;
  return ((globalThis as Platform).process?.getBuiltinModule?.('util') ?? globalThis) as TextCodecs;
}

export function encodeUtf8(text: string): Uint8Array {
  // Under Jest, the encoder's own array is of another realm.
  const { buffer, byteOffset, length } = new (textCodecs().TextEncoder)().encode(text);
  return new Uint8Array(buffer, byteOffset, length);
}

/** Bytes that are not valid become U+FFFD. */
export function decodeLeniently(bytes: Uint8Array, encoding = 'utf-8'): string {
  return new (textCodecs().TextDecoder)(encoding).decode(bytes);
}

/** As `instanceof`, but true for the values of other realms too. */
export function isDate(value: unknown): value is Date {
  return value instanceof Date || Object.prototype.toString.call(value) === '[object Date]';
}

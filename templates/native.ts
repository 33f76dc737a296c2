/** The little that is used of Node's Buffer. Where the platform has it, it is many times quicker than a loop. */
export interface NativeBuffer {
  toString(encoding: string): string;
  write(text: string, encoding: string): number;
}

interface Platform {
  Buffer?: { from(buffer: ArrayBufferLike, offset: number, length: number): NativeBuffer };
}

/** The same memory as a Buffer. */
export function nativeBufferOf({ buffer, byteOffset, length }: Uint8Array): NativeBuffer | undefined {
  return (globalThis as Platform).Buffer?.from(buffer, byteOffset, length);
}

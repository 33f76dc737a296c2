/** Working memory, addressable by byte and by word. */
export interface Scratch {
  readonly bytes: Uint8Array;
  readonly view: DataView;
}

const SMALLEST = 1 << 17;
const LARGEST_KEPT = 1 << 21;

let spare: Scratch | undefined;

/** Allocating costs more than reading a small document, so one buffer is passed from job to job. */
export function borrowScratch(size: number): Scratch {
  const kept = spare;
  if (kept !== undefined && kept.bytes.length >= size) {
    spare = undefined;
    return kept;
  }
  const bytes = new Uint8Array(Math.max(size, SMALLEST));
  return { bytes, view: new DataView(bytes.buffer) };
}

export function returnScratch(scratch: Scratch): void {
  const size = scratch.bytes.length;
  if (size <= LARGEST_KEPT && size > (spare?.bytes.length ?? 0)) spare = scratch;
}

const packer = new DataView(new ArrayBuffer(8));

/**
 * Eight characters of `text` from `from` on as one number, with zeros past its end and 0x80 for what is
 * not ASCII. No such bytes make a NaN, so the number can be compared in their place.
 */
export function packEight(text: string, from: number): number {
  for (let i = 0; i < 8; i++) packer.setUint8(i, Math.min(text.charCodeAt(from + i) || 0, 0x80));
  return packer.getFloat64(0, true);
}

/** The same for four characters. */
export function packFour(text: string, from: number): number {
  packEight(text, from);
  return packer.getInt32(0, true);
}

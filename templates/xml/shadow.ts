import { borrowScratch, type Scratch } from './scratch.js';

const PADDING = 16;
const NOT_ASCII = 0x80;
const ILLEGAL = 0x01;

const encoder = new TextEncoder();

/**
 * One byte for each UTF-16 unit of `source`, then zeros. Markup is ASCII, so it can be scanned here,
 * several bytes at a time, while values are cut from the string at the same offsets.
 */
export function shadowOf(source: string): Scratch {
  const scratch = borrowScratch(source.length + PADDING);
  for (let done = 0; done < source.length;) {
    const room = done === 0 ? scratch.bytes : scratch.bytes.subarray(done);
    const { read, written } = encoder.encodeInto(source.slice(done), room);
    if (written !== read) squeeze(scratch, done, done + written, source);
    done += read;
  }
  scratch.view.setFloat64(source.length, 0);
  return scratch;
}

/** Turns UTF-8 into the shadow, in place. */
function squeeze({ bytes, view }: Scratch, start: number, end: number, source: string): void {
  let to = start;
  for (let from = start; from < end;) {
    for (; from + 4 <= end; from += 4, to += 4) {
      const word = view.getInt32(from, true);
      if ((word & 0x80808080) !== 0) break;
      view.setInt32(to, word, true);
    }
    if (from === end) break;
    const lead = bytes[from]!;
    if (lead < 0x80) {
      bytes[to++] = lead;
      from++;
    } else if (lead < 0xe0) {
      bytes[to++] = NOT_ASCII;
      from += 2;
    } else if (lead < 0xf0) {
      const unit = source.charCodeAt(to);
      bytes[to++] = unit >= 0xfffe || (unit & 0xf800) === 0xd800 ? ILLEGAL : NOT_ASCII;
      from += 3;
    } else {
      bytes[to++] = NOT_ASCII;
      bytes[to++] = NOT_ASCII;
      from += 4;
    }
  }
}

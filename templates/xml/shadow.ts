import { intern } from './characters.js';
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

const packer = new DataView(new ArrayBuffer(8));

/** Eight bytes of the shadow of `text`, with zeros past its end. No such bytes make a NaN. */
function pack(text: string, from: number): DataView {
  for (let i = 0; i < 8; i++)
    packer.setUint8(i, from + i < text.length ? Math.min(text.charCodeAt(from + i), NOT_ASCII) : 0);
  return packer;
}

/** Text that can be looked for in a shadow: its first and last four bytes as integers, and the rest in eights. */
export class ShadowPattern {
  declare readonly text: string;
  declare readonly length: number;
  declare private readonly mask: number;
  declare private readonly head: number;
  declare private readonly tail: number;
  declare private readonly tailOffset: number;
  declare private readonly eights: number[];
  declare private readonly isAscii: boolean;

  constructor(text: string) {
    const { length } = text;
    this.text = intern(text);
    this.length = length;
    this.mask = length < 4 ? (1 << (length << 3)) - 1 : -1;
    this.head = pack(text, 0).getInt32(0, true);
    this.tailOffset = Math.max(length - 4, 0);
    this.tail = pack(text, this.tailOffset).getInt32(0, true);
    // The fraction makes every such array one of doubles.
    this.eights = [0.5];
    for (let at = 0; at < length - 4 && length > 8; at += 8)
      this.eights[at >> 3] = pack(text, Math.min(at, length - 8)).getFloat64(0, true);
    this.isAscii = !/[^ -~]/.test(text);
  }

  /** Whether the source has this text at `at`. */
  isAt(view: DataView, at: number, source: string): boolean {
    const { mask, tailOffset } = this;
    if ((view.getInt32(at, true) & mask) !== this.head) return false;
    if (tailOffset > 4) {
      const { eights } = this;
      for (let i = 0; i < tailOffset; i += 8)
        if (view.getFloat64(at + Math.min(i, tailOffset - 4), true) !== eights[i >> 3]) return false;
    }
    if ((view.getInt32(at + tailOffset, true) & mask) !== this.tail) return false;
    return this.isAscii === true || source.startsWith(this.text, at) === true;
  }
}

/** What `skipPlain` also stops at: in an attribute, the quotes. */
export const IN_TEXT = 0;
export const IN_ATTRIBUTE = 0x05050505;

/**
 * The first offset from `from` on with a control character, `&`, `<` or `>`. Four bytes are tested at once: taking
 * one from a byte that has been made zero sets its top bit. The bits of `blur` are ignored when looking for `&`.
 */
export function skipPlain(view: DataView, from: number, blur: number): number {
  for (let at = from; ; at += 4) {
    const word = view.getInt32(at, true);
    const brackets = (word | 0x02020202) ^ 0x3e3e3e3e;
    const ampersands = (word ^ 0x26262626) & ~blur;
    const stops = ((word - 0x20202020) | (brackets - 0x01010101) | (ampersands - 0x01010101)) & ~(word | 0x7f7f7f7f);
    if (stops !== 0) return at + 3 - (Math.clz32(stops & ~(stops - 1)) >> 3);
  }
}

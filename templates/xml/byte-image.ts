import { textCodecs } from '../native.js';
import { intern, runSkipper } from './characters.js';
import { borrowScratch, returnScratch, type Scratch } from './scratch.js';

const PADDING = 16;
const skipLatin1 = runSkipper('\\0-\\xFF');
const OTHER_LETTER = 0x80;
const ILLEGAL = 0x01;

/**
 * One byte for each UTF-16 unit of `source`, then zeros. Markup is ASCII, so it can be scanned here, several bytes
 * at a time, while values are cut from the string at the same offsets. Any other character is 0x80 or more.
 */
export function byteImageOf(source: string): Scratch {
  const { length } = source;
  const scratch = borrowScratch(length + PADDING);
  const { bytes, native } = scratch;
  if (native !== undefined) {
    native.write(source, 'latin1');
    for (let at = 0; at < length;) at = copy(source, bytes, skipLatin1(source, at), 16);
  } else {
    const { read, written } = new (textCodecs().TextEncoder)().encodeInto(source, bytes);
    if (read !== length || written !== length) copy(source, bytes, 0, length);
  }
  scratch.view.setFloat64(length, 0);
  return scratch;
}

/** Copies unit by unit, until `patience` in a row have been Latin-1. Returns where it stopped. */
function copy(source: string, bytes: Uint8Array, from: number, patience: number): number {
  let at = from;
  for (let last = from; at < source.length && at - last <= patience; at++) {
    const unit = source.charCodeAt(at);
    if (unit <= 0xff) bytes[at] = unit;
    else {
      const isPair = unit >= 0xd800 && source.codePointAt(at)! > 0xffff;
      if (isPair) bytes[at++] = OTHER_LETTER;
      bytes[at] = !isPair && (unit >= 0xfffe || (unit & 0xf800) === 0xd800) ? ILLEGAL : OTHER_LETTER;
      last = at;
    }
  }
  return at;
}

const SHORT_TEXT = 64;
let spareForShort: Uint8Array | undefined;

/** Bytes are several times as quick to go through as a string that was cut from another. They end in a zero. */
export function overBytes<T>(text: string, use: (bytes: Uint8Array) => T): T {
  const { length } = text;
  const scratch = length < SHORT_TEXT ? undefined : byteImageOf(text);
  const bytes = scratch?.bytes ?? spareForShort ?? new Uint8Array(SHORT_TEXT);
  if (scratch === undefined) {
    spareForShort = undefined;
    for (let at = 0; at < length; at++) bytes[at] = Math.min(text.charCodeAt(at), OTHER_LETTER);
    bytes[length] = 0;
  }
  const result = use(bytes);
  if (scratch === undefined) spareForShort = bytes;
  else returnScratch(scratch);
  return result;
}

/** Many patterns share an array, which so stays in the processor's cache. The fraction makes it one of doubles. */
let sharedEights = [0.5];
const packer = new DataView(new ArrayBuffer(8));

/** Eight bytes of ASCII text, with zeros past its end. No such bytes make a NaN. */
function pack(text: string, from: number): DataView {
  for (let i = 0; i < 8; i++) packer.setUint8(i, from + i < text.length ? text.charCodeAt(from + i) : 0);
  return packer;
}

/** Text that can be looked for in a byte image: its first and last four bytes as integers, and the rest in eights. */
export class BytePattern {
  declare readonly text: string;
  declare readonly length: number;
  declare private mask: number;
  declare private readonly head: number;
  declare private readonly tail: number;
  declare private readonly tailOffset: number;
  declare private readonly eights: number[];
  declare private readonly firstEight: number;
  declare private readonly isAscii: boolean;

  constructor(text: string) {
    this.text = intern(text);
    this.length = text.length;
    // What follows the first other character is compared in the source.
    const length = /^[ -~]*/.exec(text)![0].length;
    this.mask = length < 4 ? (1 << (length << 3)) - 1 : -1;
    this.head = pack(text, 0).getInt32(0, true) & this.mask;
    this.tailOffset = Math.max(length - 4, 0);
    this.tail = pack(text, this.tailOffset).getInt32(0, true) & this.mask;
    if (sharedEights.length > 256) sharedEights = [0.5];
    this.eights = sharedEights;
    this.firstEight = sharedEights.length;
    for (let at = 0; at < length - 4 && length > 8; at += 8)
      sharedEights.push(pack(text, Math.min(at, length - 8)).getFloat64(0, true));
    this.isAscii = length === text.length;
  }

  /** Makes it match nowhere. */
  disabled(): this {
    this.mask = 0;
    return this;
  }

  /** Whether the source has this text at `at`. */
  isAt(view: DataView, at: number, source: string): boolean {
    const { mask, tailOffset } = this;
    if ((view.getInt32(at, true) & mask) !== this.head) return false;
    if (tailOffset > 4) {
      const { eights, firstEight } = this;
      for (let i = 0; i < tailOffset; i += 8)
        if (view.getFloat64(at + Math.min(i, tailOffset - 4), true) !== eights[firstEight + (i >> 3)]) return false;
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

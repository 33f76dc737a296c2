import { byteTable, intern, isNcName } from './characters.js';
import { packWords } from './scratch.js';
import { declaredCount, END, type Tag } from './tag.js';

export const NAME_BYTE = byteTable(/[\w.:\x80-]/);

/** A name as documents spell it, such as `cbc:ID`, with what followed it last time. */
export class RawName {
  readonly text: string;
  readonly length: number;
  readonly prefix: string;
  readonly local: string;
  /** For `xmlns` and `xmlns:p`, the prefix that they declare. */
  readonly declares: string | undefined;
  private readonly words: number[];
  private readonly lastMask: number;
  private readonly isAscii: boolean;

  /** What the name resolved to, and under which set of namespace bindings. */
  elementTag: Tag = END;
  elementScope = 0;
  attributeTag: Tag = END;
  attributeScope = 0;

  /** Guesses, tried in place before any look-up. */
  firstChild: RawName | undefined = undefined;
  nextSibling: RawName | undefined = undefined;
  firstAttribute: RawName | undefined = undefined;
  nextAttribute: RawName | undefined = undefined;

  constructor(text: string) {
    const colon = text.indexOf(':');
    this.text = intern(text);
    this.length = text.length;
    this.prefix = colon < 0 ? '' : intern(text.slice(0, colon));
    this.local = colon < 0 ? this.text : intern(text.slice(colon + 1));
    this.declares = text === 'xmlns' ? '' : this.prefix === 'xmlns' ? this.local : undefined;
    this.words = packWords(text);
    this.lastMask = (-1 >>> ((-text.length & 3) << 3)) | 0;
    this.isAscii = !/[^ -~]/.test(text);
  }

  /** Whether the source has this name at `at`. A longer name that starts with it counts too. */
  isAt(view: DataView, at: number, source: string): boolean {
    const { words } = this;
    const last = words.length - 1;
    for (let i = 0; i < last; i++) {
      if (view.getInt32(at + (i << 2), true) !== words[i]) return false;
    }
    if ((view.getInt32(at + (last << 2), true) & this.lastMask) !== words[last]) return false;
    return this.isAscii || source.startsWith(this.text, at);
  }

  forgetGuesses(): void {
    this.firstChild = this.nextSibling = this.firstAttribute = this.nextAttribute = undefined;
  }
}

/** Fixed in size, two names to a hash, so that no document can make it grow or crawl. */
const SLOTS = 8192;
const cache = new Array<RawName | undefined>(SLOTS).fill(undefined);
let cacheKnows = 0;

/** Names resolved before more generated code was loaded may have missed its tags. */
export function refreshNames(): void {
  if (cacheKnows === declaredCount) return;
  cache.fill(undefined);
  cacheKnows = declaredCount;
}

/** The name that starts at `start`, or undefined where none does. */
export function rawNameAt(bytes: Uint8Array, view: DataView, start: number, source: string): RawName | undefined {
  let end = start;
  let hash = 0;
  for (let code = bytes[end]!; NAME_BYTE[code] === 1; code = bytes[++end]!) {
    hash = (Math.imul(hash, 31) + code) | 0;
  }
  const slot = (hash ^ (hash >>> 13)) & (SLOTS - 2);
  const recent = cache[slot];
  if (recent?.length === end - start && recent.isAt(view, start, source)) return recent;
  const older = cache[slot + 1];
  if (older?.length === end - start && older.isAt(view, start, source)) return older;

  const text = source.slice(start, end);
  const parts = text.split(':');
  if (parts.length > 2 || !parts.every(isNcName)) return undefined;
  older?.forgetGuesses();
  cache[slot + 1] = recent;
  return (cache[slot] = new RawName(text));
}

import { byteTable, intern, isNcName } from './characters.js';
import { packEight, packFour } from './scratch.js';
import { declaredCount, END, findTag, type Tag } from './tag.js';

export const NAME_BYTE: Uint8Array = byteTable(/[\w.:\x80-]/);

/** What a prefix stood for when it was last looked up, and under which set of bindings. */
export interface PrefixBinding {
  scope: number;
  namespace: string;
}

const prefixBindings = new Map<string, PrefixBinding>();

function bindingOf(prefix: string): PrefixBinding {
  if (prefixBindings.size >= 1000) prefixBindings.clear();
  if (!prefixBindings.has(prefix)) prefixBindings.set(prefix, { scope: 0, namespace: '' });
  return prefixBindings.get(prefix)!;
}

/** A name as documents spell it, such as `cbc:ID`, with what followed it last time. */
export class RawName {
  readonly text: string;
  readonly length: number;
  readonly prefix: string;
  readonly local: string;
  /** For `xmlns` and `xmlns:p`, the prefix that they declare. */
  readonly declares: string | undefined;
  /** A name of eight bytes or more is compared in eights, a shorter one in two fours. The last may overlap. */
  private readonly eights: number[];
  private readonly head: number;
  private readonly tail: number;
  private readonly mask: number;
  private readonly isAscii: boolean;

  readonly binding: PrefixBinding;
  /** What the name last resolved to. */
  elementTag: Tag = END;
  attributeTag: Tag = END;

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
    this.binding = bindingOf(this.prefix);
    this.eights = [];
    for (let at = 0; at < text.length && text.length >= 8; at += 8)
      this.eights.push(packEight(text, Math.min(at, text.length - 8)));
    this.head = packFour(text, 0);
    this.tail = packFour(text, Math.max(text.length - 4, 0));
    this.mask = text.length < 4 ? (1 << (text.length << 3)) - 1 : -1;
    if (this.prefix === '') this.attributeTag = findTag('', this.local);
    this.isAscii = !/[^ -~]/.test(text);
  }

  /** Whether the source has this name at `at`. A longer name that starts with it counts too. */
  isAt(view: DataView, at: number, source: string): boolean {
    const { length, eights } = this;
    if ((view.getInt32(at, true) & this.mask) !== this.head) return false;
    if (length >= 8) {
      const last = eights.length - 1;
      for (let i = 0; i < last; i++) if (view.getFloat64(at + (i << 3), true) !== eights[i]) return false;
      if (view.getFloat64(at + length - 8, true) !== eights[last]) return false;
    } else if (length > 4 && view.getInt32(at + length - 4, true) !== this.tail) return false;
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

import { byteTable, intern, isNcName } from './characters.js';
import { BytePattern } from './byte-image.js';
import { declaredCount, END, findTag, type Tag } from './tag.js';

export const NAME_BYTE: Uint8Array = byteTable(/[\w.:\x80-\xFF-]/);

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

/** The last two names that came at some place. They are tried there before any look-up. */
export class Guess {
  likely: RawName = NO_NAME;
  other: RawName = NO_NAME;
}

/** A name as documents spell it, such as `cbc:ID`. */
export class RawName extends BytePattern {
  declare readonly prefix: string;
  declare readonly local: string;
  /** For `xmlns` and `xmlns:p`, the prefix that they declare. */
  declare readonly declares: string | undefined;
  declare readonly binding: PrefixBinding;
  /** What the name last resolved to, and under which set of bindings. An attribute with no prefix has 0, for any. */
  scope = 0;
  elementTag: Tag = END;
  firstChild = new Guess();
  nextSibling = new Guess();
  firstAttribute = new Guess();
  nextAttribute = new Guess();
  attributeScope = 0;
  attributeTag: Tag = END;
  /** For `xmlns` and `xmlns:p`, their last value, and the sets of bindings before and after it. */
  namespace: BytePattern | undefined = undefined;
  lastDeclared: { outerScope: number; namespace: string; scope: number } | undefined = undefined;

  constructor(text: string) {
    super(text);
    const colon = text.indexOf(':');
    this.prefix = colon < 0 ? '' : intern(text.slice(0, colon));
    this.local = colon < 0 ? this.text : intern(text.slice(colon + 1));
    this.declares = text === 'xmlns' ? '' : this.prefix === 'xmlns' ? this.local : undefined;
    this.binding = bindingOf(this.prefix);
    if (this.prefix === '') this.attributeTag = findTag('', this.local);
    else this.attributeScope = -1;
  }

  forgetGuesses(): void {
    for (const guess of [this.firstChild, this.nextSibling, this.firstAttribute, this.nextAttribute])
      guess.likely = guess.other = NO_NAME;
  }
}

/** Stands in for a name that is not known yet. It matches nowhere. */
export let NO_NAME: RawName = undefined as never;
NO_NAME = new RawName('-').disabled();

/** Fixed in size, two names to a hash, so that no document can make it grow or crawl. */
const SLOTS = 8192;
const cache = new Array<RawName>(SLOTS).fill(NO_NAME);
let cacheKnows = 0;

/** Names resolved before more generated code was loaded may have missed its tags. */
export function refreshNames(): void {
  if (cacheKnows === declaredCount) return;
  cache.fill(NO_NAME);
  cacheKnows = declaredCount;
}

/** The name that starts at `start`, or undefined where none does. */
export function rawNameAt(view: DataView, start: number, source: string): RawName | undefined {
  let end = start;
  let hash = 0;
  for (let code = view.getUint8(end); NAME_BYTE[code] === 1; code = view.getUint8(++end)) {
    hash = (Math.imul(hash, 31) + code) | 0;
  }
  const slot = (hash ^ (hash >>> 13)) & (SLOTS - 2);
  const recent = cache[slot]!;
  if (recent.length === end - start && recent.isAt(view, start, source)) return recent;
  const older = cache[slot + 1]!;
  if (older.length === end - start && older.isAt(view, start, source)) return older;

  const text = source.slice(start, end);
  const parts = text.split(':');
  if (parts.length > 2 || !parts.every(isNcName)) return undefined;
  older.forgetGuesses();
  cache[slot + 1] = recent;
  return (cache[slot] = new RawName(text));
}

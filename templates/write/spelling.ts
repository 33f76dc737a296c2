import { intern, isNcName } from '../xml/characters.js';

/** What the last start tag still lacks: nothing, its bracket, or an attribute's quote as well. */
export type TagState = 0 | 1 | 2;
export const CLOSED = 0;
export const IN_TAG = 1;
export const IN_VALUE = 2;

type ByState = readonly [string, string, string];

/** A name with the prefix that one document gives it, as ready-made markup. */
export class Spelling {
  /** The writer for which an attribute's prefix is known to hold. */
  writer = 0;
  declare readonly prefix: string;
  declare readonly name: string;
  /** `<name`, or ` name="` for an attribute, each after what the last start tag lacks. */
  declare readonly starts: ByState;
  /** The same for `<name>`. */
  declare readonly wholeStarts: ByState;
  declare readonly end: string;

  constructor(prefix: string, local: string, isAttribute: boolean) {
    const name = prefix === '' ? local : `${prefix}:${local}`;
    // Joining an array gives one flat string, which is quicker to copy than a concatenation.
    const flat = (before: string, after = ''): string => [before, name, after].join('');
    this.prefix = prefix;
    this.name = name;
    this.starts = isAttribute ? ['', flat(' ', '="'), flat('" ', '="')] : [flat('<'), flat('><'), flat('"><')];
    this.wholeStarts = isAttribute ? this.starts : [flat('<', '>'), flat('><', '>'), flat('"><', '>')];
    this.end = flat('</', '>');
  }
}

interface Spellings {
  local: string;
  asElement: Spelling[];
  asAttribute: Spelling[];
}

/** The valid names that were written lately, each with its latest spellings. */
const recentNames = new Map<string, Spellings>();

let latest: Spellings = { local: 'a', asElement: [], asAttribute: [] };

/** Undefined where the name is not valid, or has a colon. A look-up is quicker than a pattern. */
function spellingsOf(name: string): Spellings | undefined {
  if (name === latest.local) return latest;
  let entry = recentNames.get(name);
  if (entry === undefined) {
    if (!isNcName(name)) return undefined;
    if (recentNames.size >= 10_000) recentNames.clear();
    entry = { local: intern(name), asElement: [], asAttribute: [] };
    recentNames.set(entry.local, entry);
  }
  return (latest = entry);
}

/** Whether this is a valid name without a colon. */
export function isKnownName(name: string): boolean {
  return spellingsOf(name) !== undefined;
}

/** `local` must be a valid name. */
export function spellingOf(prefix: string, local: string, isAttribute = false): Spelling {
  const entry = spellingsOf(local)!;
  const spellings = isAttribute ? entry.asAttribute : entry.asElement;
  for (const spelling of spellings) if (spelling.prefix === prefix) return spelling;
  if (spellings.unshift(new Spelling(intern(prefix), entry.local, isAttribute)) > 8) spellings.pop();
  return spellings[0]!;
}

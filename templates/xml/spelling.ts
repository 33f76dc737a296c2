import { compact, intern, isNcName } from './characters.js';
import { CLOSED, IN_TAG, IN_VALUE, Piece, JoinedMarkup } from './joined-markup.js';

/**
 * A name with the prefix that one document gives it, as ready-made markup: `<name`, or ` name="` for an attribute,
 * after what the last start tag lacks.
 */
export class Spelling extends Piece {
  declare readonly end: Piece;
  /** Where the trie starts after text within the element. Each name has its own, since much the same follows it each time. */
  declare readonly afterText: JoinedMarkup;
  declare readonly prefix: string;
  declare readonly name: string;

  constructor(prefix: string, local: string, isAttribute: boolean) {
    const name = compact(prefix === '' ? local : `${prefix}:${local}`);
    super(
      isAttribute ? ['', ` ${name}="`, `" ${name}="`] : [`<${name}`, `><${name}`, `"><${name}`],
      isAttribute ? IN_VALUE : IN_TAG,
    );
    this.end = new Piece([`</${name}>`, '/>', '"/>'], CLOSED);
    this.afterText = new JoinedMarkup('', isAttribute ? IN_VALUE : CLOSED);
    this.afterValue = isAttribute ? this.afterText : this.afterText.lead(this.end).next;
    this.prefix = prefix;
    this.name = name;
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

/** Spells XML names as identifiers, and keeps names apart. */

const SEPARATOR = /[^\p{L}\p{Nd}\p{Nl}\p{Mn}\p{Mc}]+|\u2E2F/u;
const WORD = /\p{Lu}{2,}s(?!\p{Ll})|\p{Lu}+(?!\p{Ll})[^\p{Lu}\p{Ll}]*|\p{Lu}?[^\p{Lu}]+/gu;

export function isIdentifier(text: string): boolean {
  return /^[\p{L}_$][\p{L}\p{Nd}\p{Nl}\p{Mn}\p{Mc}_$]*$/u.test(text);
}

function legal(text: string, fallback: string): string {
  return text === '' ? fallback : isIdentifier(text) ? text : `_${text}`;
}

function changeFirst(text: string, change: (character: string) => string): string {
  return text.charCodeAt(0) < 0x80 ? change(text[0]!) + text.slice(1) : text.replace(/^./u, change);
}

export function upperFirst(text: string): string {
  return changeFirst(text, (character) => character.toUpperCase());
}

/** Capitals inside a name stay, so that it can be found in the schema: `USAddress`. A name all in capitals is toned down. */
export function pascalCase(name: string, fallback = 'Unnamed'): string {
  const chunks = name.split(SEPARATOR).filter(Boolean);
  const isShouted = chunks.length > 1 && !/\p{Ll}/u.test(name);
  // Keeps 1.2 apart from 12.
  const joined = chunks.map((chunk, i) =>
    /^\d/.test(chunk) && /\d$/.test(chunks[i - 1] ?? '')
      ? `_${chunk}`
      : upperFirst(isShouted ? chunk.toLowerCase() : chunk),
  );
  return legal(joined.join(''), fallback);
}

/** `USPrice` gives `usPrice`, and `PartyID` gives `partyId`. */
export function camelCase(name: string, fallback = 'unnamed'): string {
  const words = name.split(SEPARATOR).flatMap((chunk) => chunk.match(WORD) ?? []);
  return legal(
    words.map((word, i) => (i === 0 ? word.toLowerCase() : upperFirst(word.toLowerCase()))).join(''),
    fallback,
  );
}

/** The name itself, as far as TypeScript allows. */
export function preserved(name: string): string {
  return legal(name.replace(/[^\p{L}\p{Nd}\p{Nl}\p{Mn}\p{Mc}_]|\u2E2F/gu, '_'), '_');
}

/** Hands out names that differ from one another. */
export class Scope {
  private readonly reserved: Set<string>;
  private readonly claimed = new Set<string>();
  private readonly lastNumbers = new Map<string, number>();

  constructor(reserved: Iterable<string> = []) {
    this.reserved = new Set(reserved);
  }

  isClaimed(name: string): boolean {
    return this.claimed.has(name);
  }

  isFree(name: string): boolean {
    return !this.claimed.has(name) && !this.reserved.has(name);
  }

  /** The first wish that is free, or else the last with `_` or a number after it. */
  claim(...wishes: string[]): string {
    const last = wishes.at(-1)!;
    let name = wishes.find((wish) => this.isFree(wish)) ?? (this.reserved.has(last) ? `${last}_` : last);
    while (!this.isFree(name)) {
      const number = (this.lastNumbers.get(last) ?? 1) + 1;
      this.lastNumbers.set(last, number);
      name = `${last}${/\d$/.test(last) ? '_' : ''}${number}`;
    }
    this.claimed.add(name);
    return name;
  }
}

const MEANINGLESS = /^(?:https?|urn|www|xsd|xml|schemas?|ns|namespaces?|com|org|net|v?[\d._-]*)$/i;

/** The last part of a namespace that says something: `invoice` of `http://example.com/invoice/v2`. */
export function namespaceStem(namespace: string): string {
  const parts = namespace.split(/[/:#?]/).filter((part) => !MEANINGLESS.test(part));
  const stem = (parts.at(-1) ?? 'ns').replace(/^www\.|\.(?:xsd|wsdl|com|org|net)$/g, '');
  return (
    stem
      .replace(/[^\w.-]+/g, '-')
      .replace(/^[^A-Za-z]+|[._-]+$/g, '')
      .slice(0, 40) || 'ns'
  );
}

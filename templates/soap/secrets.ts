import { replaceTexts, STRUCTURAL_KEYS } from './trees.js';

/** These are tried on a name's words, in lower case with spaces between. `passengerId` and `author` match none. */
const PASSWORD_NAME = /(?:pass ?(?:word|wd|phrase)|pwd|secret)(?: ?(?:\d+|key|hash|text|digest|value))?$/;
const CREDENTIAL_NAME =
  /(?:token|session|sessid|cookie|credentials?|signature|^pass|pass ?code|\bauth(?:orization|entication)?|(?:api|access|app|private|security|subscription|licen[cs]e) ?key)(?: ?(?:id|key|code|string|value))?$/;
/** What a credential may be called, but so may a `productKey` or a `boardingPass`. */
const DOUBTFUL_NAME =
  /key\b|\b(?:pass|pwd|password|secret|auth|authorization|authentication|session|token|cookie|credentials?|signature)\b/;

function wordsOfName(name: string): string {
  return name
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, '$1$3 $2$4')
    .replace(/[^A-Za-z\d]+/g, ' ')
    .trim()
    .toLowerCase();
}

/** A shorter secret is masked only as a whole word, or it would turn up inside any text. */
const SHORTEST_DISTINCTIVE = 8;

/** Where only its name suggests a secret, a shorter value is more likely a flag or a count. */
const SHORTEST_GUESSED = 4;

const MASK = '***';

function spellingsOf(secret: string): string[] {
  const markup = secret.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  const quoted = markup.replaceAll('"', '&quot;');
  const inQuery = new URLSearchParams({ '': secret }).toString().slice(1);
  return [
    secret,
    markup,
    markup.replaceAll('&', '&amp;'),
    quoted,
    quoted.replaceAll("'", '&#39;'),
    JSON.stringify(secret).slice(1, -1),
    inQuery,
    inQuery.replaceAll('+', '%20'),
  ];
}

/** The credentials of one request. Servers echo requests in their errors, so all that an error quotes is masked. */
export class Secrets {
  /** For each spelling, whether it is sure to be a secret. */
  private readonly spellings = new Map<string, boolean>();
  /** Values that are searched only once there is an error. */
  private readonly unsearched: [value: unknown, isHeader: boolean][] = [];

  add(secret: string, isSure = true): void {
    if (!secret) return;
    for (const spelling of spellingsOf(secret))
      this.spellings.set(spelling, isSure || this.spellings.get(spelling) === true);
  }

  /** Adds a header, or a query parameter, whose name suggests a credential. */
  addIfSecret(name: string, value: string): void {
    const words = wordsOfName(name);
    const isSure = PASSWORD_NAME.test(words) || CREDENTIAL_NAME.test(words);
    if (!(isSure || DOUBTFUL_NAME.test(words)) || value.length < SHORTEST_GUESSED) return;
    this.add(value, isSure);
    // What follows a scheme, as in `Bearer abc`, and the values of cookies.
    for (const [, part] of value.matchAll(/(?:^\w+ |=)([^\s;]{8,})/g)) this.add(part!, isSure);
  }

  /** Adds what the fields of SOAP headers and of a request hold, where their names suggest a credential. */
  addFieldsOf(soapHeaders: unknown, request: unknown): void {
    this.unsearched.push([soapHeaders, true], [request, false]);
  }

  mask(text: string, onlySure = false): string {
    for (const [value, isHeader] of this.unsearched.splice(0)) this.search(value, isHeader, '', new Set());
    let masked = text;
    for (const [secret, isSure] of [...this.spellings].sort(([a], [b]) => b.length - a.length)) {
      if (onlySure && !isSure) continue;
      const literal = secret.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
      const pattern = secret.length < SHORTEST_DISTINCTIVE ? new RegExp(`(?<!\\w)${literal}(?!\\w)`, 'g') : secret;
      masked = masked.replaceAll(pattern, MASK);
      if (!onlySure || masked.includes('…')) masked = maskCutOff(masked, secret);
    }
    return masked;
  }

  /** Masks every text in a value that was read, in place. Programs act on such data, so a doubt leaves it as it is. */
  maskData<T>(value: T): T {
    return replaceTexts(value, (text) => this.mask(text, true));
  }

  private search(value: unknown, isHeader: boolean, name: string, seen: Set<object>): void {
    if (typeof value === 'string' && (isHeader || PASSWORD_NAME.test(wordsOfName(name)))) this.addIfSecret(name, value);
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || seen.has(value)) return;
    seen.add(value);
    const { local, kind } = value as { local?: unknown; kind?: unknown };
    const ownName = [local, kind].find((it): it is string => typeof it === 'string') ?? name;
    for (const [key, field] of Object.entries(value)) {
      // The text of an item, a tree or simple content goes by the name of what holds it.
      const isContent = Array.isArray(value) || key === 'value' || key === 'children';
      if (!STRUCTURAL_KEYS.includes(key)) this.search(field, isHeader, isContent ? ownName : key, seen);
    }
  }
}

/** Masks the start of a secret that the end of the text, or an ellipsis, has cut short. */
function maskCutOff(text: string, secret: string): string {
  const maskEnd = (piece: string): string => {
    for (let length = Math.min(secret.length - 1, piece.length); length >= SHORTEST_DISTINCTIVE; length--) {
      if (piece.endsWith(secret.slice(0, length))) return piece.slice(0, -length) + MASK;
    }
    return piece;
  };
  return text.split('…').map(maskEnd).join('…');
}

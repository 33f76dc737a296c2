const SECRET_NAME = /auth|cookie|credential|key|pass|pwd|secret|session|signature|token/i;
const PASSWORD_NAME = /passw|pwd|secret/i;

/** The parts of a value that say what it is, not what it holds. */
const STRUCTURAL_KEYS = ['kind', '$type', 'namespace', 'local', 'prefix', 'prefixes'];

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
  private readonly spellings = new Set<string>();
  /** Values that are searched only once there is an error. */
  private readonly unsearched: [value: unknown, names: RegExp][] = [];

  add(secret: string): void {
    if (secret) for (const spelling of spellingsOf(secret)) this.spellings.add(spelling);
  }

  /** Adds an HTTP header or a query parameter whose name suggests a credential. */
  addIfSecret(name: string, value: string): void {
    if (!SECRET_NAME.test(name) || value.length < SHORTEST_GUESSED) return;
    this.add(value);
    // What follows a scheme, as in `Bearer abc`, and the values of cookies.
    for (const [, part] of value.matchAll(/(?:^\w+ |=)([^\s;]{8,})/g)) this.add(part!);
  }

  /** Adds what the fields of SOAP headers and of a request hold, where their names suggest a credential. */
  addFieldsOf(soapHeaders: unknown, request: unknown): void {
    this.unsearched.push([soapHeaders, SECRET_NAME], [request, PASSWORD_NAME]);
  }

  mask(text: string): string {
    for (const [value, names] of this.unsearched.splice(0)) this.search(value, names, '', new Set());
    let masked = text;
    for (const secret of [...this.spellings].sort((a, b) => b.length - a.length)) {
      const literal = secret.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
      const pattern = secret.length < SHORTEST_DISTINCTIVE ? new RegExp(`(?<!\\w)${literal}(?!\\w)`, 'g') : secret;
      masked = maskCutOff(masked.replaceAll(pattern, MASK), secret);
    }
    return masked;
  }

  /** Masks every text in a value that was read, in place. */
  maskWithin(value: unknown): void {
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return;
    const fields = value as Record<string, unknown>;
    for (const [key, field] of Object.entries(fields)) {
      if (STRUCTURAL_KEYS.includes(key)) continue;
      if (typeof field !== 'string') this.maskWithin(field);
      else if (this.mask(field) !== field) fields[key] = this.mask(field);
    }
  }

  private search(value: unknown, names: RegExp, name: string, seen: Set<object>): void {
    if (typeof value === 'string' && names.test(name) && value.length >= SHORTEST_GUESSED) this.add(value);
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || seen.has(value)) return;
    seen.add(value);
    const { local, kind } = value as { local?: unknown; kind?: unknown };
    const ownName = [local, kind].find((it): it is string => typeof it === 'string') ?? name;
    for (const [key, field] of Object.entries(value)) {
      // The text of an item, a tree or simple content goes by the name of what holds it.
      const isContent = Array.isArray(value) || key === 'value' || key === 'children';
      if (!STRUCTURAL_KEYS.includes(key)) this.search(field, names, isContent ? ownName : key, seen);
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

/** One client's cookies, by RFC 6265. */

interface Cookie {
  name: string;
  value: string;
  domain: string;
  isHostOnly: boolean;
  path: string;
  isSecure: boolean;
  expires: number;
}

const MOST_COOKIES = 300;
const MONTH_NAMES = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

/** Section 5.1.1: the first token that can be a time, a day, a month or a year is taken for it. */
function parseCookieDate(text: string): number | undefined {
  const shapes = [
    /^(\d\d?):(\d\d?):(\d\d?)(?!\d)/,
    /^\d\d?(?!\d)/,
    new RegExp(`^(?:${MONTH_NAMES.join('|')})`),
    /^\d{2,4}(?!\d)/,
  ];
  const found: (RegExpExecArray | null)[] = [];
  for (const token of text.toLowerCase().split(/[\t -/;-@[-`{-~]+/))
    shapes.some((shape, i) => !found[i] && (found[i] = shape.exec(token)));
  const [time, day, month, written] = found;
  if (!time || !day || !month || !written) return undefined;
  const year = +written[0] + (+written[0] < 70 ? 2000 : +written[0] < 100 ? 1900 : 0);
  const date = new Date(Date.UTC(year, MONTH_NAMES.indexOf(month[0]), +day[0], +time[1]!, +time[2]!, +time[3]!));
  const isSound = year > 1600 && date.getUTCDate() === +day[0] && +time[2]! < 60 && +time[3]! < 60;
  return isSound ? date.getTime() : undefined;
}

function isInDomain(host: string, domain: string): boolean {
  return host === domain || (host.endsWith(`.${domain}`) && !/^[\d.]+$|^\[/.test(host));
}

function isOnPath(path: string, start: string): boolean {
  return path === start || path.startsWith(start.endsWith('/') ? start : `${start}/`);
}

function splitPair(text: string): [name: string, value: string] {
  const [name, ...rest] = text.split('=');
  return [name!.trim(), rest.join('=').trim()];
}

function parseCookie(line: string, { hostname, pathname }: URL): Cookie | undefined {
  const [pair, ...attributes] = line.split(';');
  const [name, value] = splitPair(pair!);
  if (!pair!.includes('=') || name === '') return undefined;
  let [domain, path, isSecure] = ['', '', false];
  let expires: number | undefined;
  let maxAge: number | undefined;
  for (const [key, text] of attributes.map(splitPair)) {
    if (/^domain$/i.test(key) && text !== '') domain = text.replace(/^\./, '').toLowerCase();
    else if (/^path$/i.test(key)) path = text;
    else if (/^secure$/i.test(key)) isSecure = true;
    else if (/^expires$/i.test(key)) expires = parseCookieDate(text) ?? expires;
    else if (/^max-age$/i.test(key) && /^-?\d+$/.test(text)) maxAge = Number(text);
  }
  // Of the public suffixes, only the top-level domains can be told without a list.
  if (domain !== '' && domain !== hostname && !(domain.includes('.') && isInDomain(hostname, domain))) return undefined;
  return {
    name,
    value,
    domain: domain || hostname,
    isHostOnly: !domain.includes('.'),
    path: path.startsWith('/') ? path : pathname.slice(0, pathname.lastIndexOf('/')) || '/',
    isSecure,
    expires: maxAge === undefined ? (expires ?? Infinity) : Date.now() + maxAge * 1000,
  };
}

export class CookieJar {
  /** The oldest first. One that is replaced keeps its place. */
  private readonly cookies = new Map<string, Cookie>();

  store(headers: Headers, url: URL): void {
    const lines =
      (headers as { getSetCookie?(): string[] }).getSetCookie?.() ??
      headers.get('set-cookie')?.split(/,(?=\s*[^\s;,=]+=)/) ??
      [];
    for (const line of lines) {
      const cookie = parseCookie(line, url);
      if (cookie !== undefined) this.cookies.set(`${cookie.name};${cookie.domain};${cookie.path}`, cookie);
    }
    for (const [key, { expires }] of this.cookies) if (expires <= Date.now()) this.cookies.delete(key);
    for (const key of [...this.cookies.keys()].slice(0, -MOST_COOKIES)) this.cookies.delete(key);
  }

  /** The value of the Cookie header for a request; empty where there is none. */
  headerFor({ hostname, pathname, protocol }: URL): string {
    return [...this.cookies.values()]
      .filter(({ domain, isHostOnly }) => (isHostOnly ? hostname === domain : isInDomain(hostname, domain)))
      .filter((it) => isOnPath(pathname, it.path) && it.expires > Date.now() && (!it.isSecure || protocol === 'https:'))
      .sort((a, b) => b.path.length - a.path.length)
      .map(({ name, value }) => `${name}=${value}`)
      .join('; ');
  }
}

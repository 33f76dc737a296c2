import type { Credentials } from './options.js';

/** Undoes percent-encoding, where it is sound. */
export function decodeUri(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function credentialsIn({ username, password }: URL): Credentials | undefined {
  return username || password ? { username: decodeUri(username), password: decodeUri(password) } : undefined;
}

/** The endpoint as a URL. In a browser, it may be relative to the page. */
export function endpointUrl(endpoint: string | URL | undefined): URL {
  if (endpoint === undefined)
    throw new TypeError('The WSDL gives no address for this service; set the option endpoint');
  let url: URL | undefined;
  try {
    url = new URL(endpoint, (globalThis as { location?: { href: string } }).location?.href);
  } catch {
    // The platform's error would quote the URL, credentials and all.
  }
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  throw new TypeError('The option endpoint must be an http: or https: URL');
}

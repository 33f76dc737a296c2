import { lengthOf } from '../values/strings.js';
import { collapse, ILLEGAL_CHARACTER } from '../xml/characters.js';
import { asInteger } from './casts.js';
import { orderOfTexts } from './comparisons.js';
import { integerOf } from './decimal.js';
import { raise } from './errors.js';
import { asText, Atomic, data, itemText, optionalAtom, withAtom, type Sequence } from './items.js';
import { NONE, TreeNode } from './nodes.js';
import { sliceBounds } from './sequences.js';

/** An argument of `concat`, which may be of any type. */
export function atomText(value: Sequence): string {
  const atom = optionalAtom(value);
  return atom === undefined ? '' : itemText(atom);
}

export function concat(...texts: string[]): string {
  return texts.join('');
}

export function stringJoin(value: Sequence, separator = ''): string {
  return data(value).map(itemText).join(separator);
}

/** `value-of`. Text nodes that follow one another are joined with nothing between them. */
export function valueOf(value: Sequence, separator = ' '): string {
  const items = [value].flat();
  const isText = (at: number, item = items[at]): boolean => item instanceof TreeNode && item.kind === 'text';
  return items
    .map((item, i) => (i === 0 || (isText(i) && isText(i - 1)) ? '' : separator) + stringJoin(item, separator))
    .join('');
}

export function stringLength(text: string): number {
  return lengthOf(text);
}

export function substring(text: string, start: number, length?: number): string {
  const bounds = sliceBounds(start, length);
  return /[\uD800-\uDBFF]/.test(text) ? [...text].slice(...bounds).join('') : text.slice(...bounds);
}

export function normalizeSpace(text: string): string {
  return /[\t\n\r]|^ | $| {2}/.test(text) ? collapse(text) : text;
}

export function normalizeUnicode(text: string, form = 'NFC'): string {
  const name = form.trim().toUpperCase();
  if (name === '') return text;
  return /^NFK?[CD]$/.test(name) ? text.normalize(name) : raise('FOCH0003', `"${form}" is no normalization form`);
}

export function upperCase(text: string): string {
  return text.toUpperCase();
}

export function lowerCase(text: string): string {
  return text.toLowerCase();
}

export function translate(text: string, from: string, to: string): string {
  const [sources, targets] = [[...from], [...to]];
  const change = (character: string, at = sources.indexOf(character)): string =>
    at < 0 ? character : (targets[at] ?? '');
  return [...text].map((character) => change(character)).join('');
}

export function contains(text: string, part: string): boolean {
  return text.includes(part);
}

export function startsWith(text: string, part: string): boolean {
  return text.startsWith(part);
}

export function endsWith(text: string, part: string): boolean {
  return text.endsWith(part);
}

export function substringBefore(text: string, part: string): string {
  return text.slice(0, Math.max(text.indexOf(part), 0));
}

export function substringAfter(text: string, part: string): string {
  const at = text.indexOf(part);
  return at < 0 ? '' : text.slice(at + part.length);
}

/** `fn:compare`. */
export function compareTexts(left: Sequence, right: Sequence): Sequence {
  return withAtom(left, (a) => withAtom(right, (b) => integerOf(orderOfTexts(asText(a), asText(b)))));
}

export function codepointEqual(left: Sequence, right: Sequence): Sequence {
  return withAtom(left, (a) => withAtom(right, (b) => asText(a) === asText(b)));
}

export function stringToCodepoints(text: string): Sequence {
  return [...text].map((character) => integerOf(character.codePointAt(0)!));
}

export function codepointsToString(value: Sequence): string {
  const characters = data(value).map((atom) => {
    const code = asInteger(atom);
    const character = code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : '\0';
    return ILLEGAL_CHARACTER.test(character) ? raise('FOCH0001', `${code} is no character of XML`) : character;
  });
  return characters.join('');
}

export function encodeForUri(text: string): string {
  return encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}

export function iriToUri(text: string): string {
  return text.replace(/[^!-~]+|[<>"{}|\\^`]/g, encodeURIComponent);
}

export function escapeHtmlUri(text: string): string {
  return text.replace(/[^ -~]+/g, encodeURIComponent);
}

const URI_PARTS = /^([^:/?#]+:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(#[^]*)?$/;

/** By RFC 3986, section 5.2. */
export function resolveReference(reference: string, base: string): string {
  const [, scheme, host, path = '', query, fragment = ''] = URI_PARTS.exec(reference)!;
  if (scheme !== undefined) return reference;
  const [, baseScheme = '', baseHost = '', basePath = '', baseQuery = ''] = URI_PARTS.exec(base)!;
  if (host === undefined && path === '') return baseScheme + baseHost + basePath + (query ?? baseQuery) + fragment;
  const folder = basePath.slice(0, basePath.lastIndexOf('/') + 1) || (baseHost && '/');
  const segments = (host !== undefined || path.startsWith('/') ? path : folder + path).split('/');
  const kept: string[] = [];
  for (const [i, segment] of segments.entries()) {
    if (segment === '..' && (kept.length > 1 || kept[0] !== '')) kept.pop();
    if (segment !== '.' && segment !== '..') kept.push(segment);
    else if (i === segments.length - 1) kept.push('');
  }
  return baseScheme + (host ?? baseHost) + kept.join('/') + (query ?? '') + fragment;
}

export function resolveUri(reference: Sequence, base = ''): Sequence {
  if (optionalAtom(reference) === undefined) return NONE;
  const uri = resolveReference(asText(reference), base);
  return URI_PARTS.exec(uri)![1] === undefined
    ? raise('FONS0005', `There is no base URI for "${uri}"`)
    : new Atomic('anyURI', uri);
}

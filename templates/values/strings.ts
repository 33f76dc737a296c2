import { isNcName, NAME_PART, NAME_START, replaceSpace } from '../xml/characters.js';
import type { QName } from '../xml/tag.js';
import { builtin, textual, type SimpleType } from './simple-type.js';

const NOT_COLLAPSED = /[\t\n\r]|^ | $| {2}/;
/** Most tokens and URIs are like these, which one pass confirms. */
const ONE_WORD = /^[!-\uFFFF]*$/;
const USUAL_URI = /^[a-z]+:[\w/][\w./:?=&+~-]*$/;
const NAME = /* @__PURE__ */ new RegExp(`^[:${NAME_START}][:${NAME_PART}]*$`, 'u');
const NAME_TOKEN = /* @__PURE__ */ new RegExp(`^[:${NAME_PART}]+$`, 'u');
const LANGUAGE = /^[a-zA-Z]{1,8}(?:-[a-zA-Z\d]{1,8})*$/;
/** Blanks and non-ASCII letters are escaped before a URI is judged, so only its structure can be wrong. */
const BROKEN_URI = /%(?![\da-fA-F]{2})|#[^#]*#|^(?![a-zA-Z][a-zA-Z\d+.-]*:[^#])[^/?#:]*:/;

/* @__NO_SIDE_EFFECTS__ */
function anyText(name: string): SimpleType<string> {
  return builtin<string>({
    name,
    primitive: 'string',
    expected: 'a string',
    read: (text) => text,
    write: (value) => (typeof value === 'string' ? value : undefined),
  });
}

/* @__NO_SIDE_EFFECTS__ */
function ncNamed(name: string): SimpleType<string> {
  return textual(name, 'string', 'a name without a colon', isNcName);
}

/* @__NO_SIDE_EFFECTS__ */
function qualified(name: string): SimpleType<QName> {
  return builtin<QName>({
    name,
    expected: 'a name whose prefix, if any, is declared',
    expectedValue: 'a name as { namespace, local }',
    read(text, scope) {
      const colon = text.indexOf(':');
      const local = text.slice(colon + 1);
      const namespace = colon === 0 ? undefined : scope.resolvePrefix(text.slice(0, Math.max(colon, 0)));
      return namespace !== undefined && isNcName(local) ? { namespace, local } : undefined;
    },
    write(value: Partial<QName> | null, scope) {
      const { namespace, local } = value ?? {};
      const isName = typeof namespace === 'string' && typeof local === 'string' && isNcName(local);
      return isName ? scope.qualify(namespace, local) : undefined;
    },
  });
}

export const string = anyText('string');
export const anySimpleType = anyText('anySimpleType');
export const anyAtomicType = anyText('anyAtomicType');
export const normalizedString = /* @__PURE__ */ textual(
  'normalizedString',
  'string',
  'text with no tab or line break',
  (text) => !/[\t\n\r]/.test(text),
  replaceSpace,
);
export const token = /* @__PURE__ */ textual(
  'token',
  'string',
  'words with single spaces between them and none around',
  (text) => ONE_WORD.test(text) || !NOT_COLLAPSED.test(text),
);
export const language = /* @__PURE__ */ textual('language', 'string', 'a language tag such as en-GB', (text) =>
  LANGUAGE.test(text),
);
export const Name = /* @__PURE__ */ textual('Name', 'string', 'an XML name', (text) => NAME.test(text));
export const NMTOKEN = /* @__PURE__ */ textual(
  'NMTOKEN',
  'string',
  'a name token',
  (text) => /^[\w.:-]+$/.test(text) || NAME_TOKEN.test(text),
);
export const NCName = ncNamed('NCName');
export const ID = ncNamed('ID');
export const IDREF = ncNamed('IDREF');
export const ENTITY = ncNamed('ENTITY');
export const anyURI = /* @__PURE__ */ textual(
  'anyURI',
  'anyURI',
  'a URI',
  (text) => USUAL_URI.test(text) || (!NOT_COLLAPSED.test(text) && !BROKEN_URI.test(text)),
);
export const qName = qualified('QName');
export const NOTATION = qualified('NOTATION');

/** The length that facets mean: characters, not UTF-16 units. */
export function lengthOf(text: string): number {
  return /[\uD800-\uDBFF]/.test(text) ? text.replace(/[\uDC00-\uDFFF]/g, '').length : text.length;
}

export function isLonger(text: string, most: number): boolean {
  return text.length > most && lengthOf(text) > most;
}

export function isShorter(text: string, least: number): boolean {
  return text.length < least * 2 && lengthOf(text) < least;
}

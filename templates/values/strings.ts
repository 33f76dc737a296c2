import { isNcName, PLAIN, replaceSpace } from '../xml/characters.js';
import { XMLNS_NAMESPACE, type QName } from '../xml/tag.js';
import { builtin, restrict, textual, type ReadScope, type SimpleType } from './simple-type.js';
import { ANY_TEXT, verbatimLengths } from './verbatim.js';

const NOT_COLLAPSED = /[\t\n\r]|^ | $| {2}/;
const ASCII_NAME = '[A-Za-z_][\\w.-]*';
const LANGUAGE = /^[a-zA-Z]{1,8}(?:-[a-zA-Z\d]{1,8})*$/;
/** Blanks and non-ASCII letters are escaped before a URI is judged, so only its structure can be wrong. */
const BROKEN_URI = /%(?![\da-fA-F]{2})|#[^#]*#|^(?![a-zA-Z][a-zA-Z\d+.-]*:[^#])[^/?#:]*:/;

function isName(text: string): boolean {
  return isNcName(text.replaceAll(':', '_'));
}

/* @__NO_SIDE_EFFECTS__ */
function anyText(name: string): SimpleType<string> {
  return builtin<string>({
    name,
    primitive: 'string',
    expected: 'a string',
    read: (text) => text,
    write: (value) => (typeof value === 'string' ? value : undefined),
    shortcuts: { verbatim: ANY_TEXT },
  });
}

/* @__NO_SIDE_EFFECTS__ */
function ncNamed(name: string): SimpleType<string> {
  return textual(name, 'string', 'a name without a colon', ASCII_NAME, isNcName);
}

export function resolveName(text: string, scope: ReadScope): QName | undefined {
  const colon = text.indexOf(':');
  const local = text.slice(colon + 1);
  const namespace = colon === 0 ? undefined : scope.resolvePrefix(text.slice(0, Math.max(colon, 0)));
  return namespace !== undefined && isNcName(local) ? { namespace, local } : undefined;
}

/* @__NO_SIDE_EFFECTS__ */
function qualified(name: string): SimpleType<QName> {
  return builtin<QName>({
    name,
    expected: 'a name whose prefix, if any, is declared',
    expectedValue: 'a name as { namespace, local }',
    read: resolveName,
    write(value: Partial<QName> | null, scope) {
      const { namespace, local } = value ?? {};
      const isName =
        typeof namespace === 'string' && namespace !== XMLNS_NAMESPACE && typeof local === 'string' && isNcName(local);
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
  "[ !#-%'-;=?-~]*",
  (text) => !/[\t\n\r]/.test(text),
  replaceSpace,
);
export const token = /* @__PURE__ */ textual(
  'token',
  'string',
  'words with single spaces between them and none around',
  `[${PLAIN}]+(?: [${PLAIN}]+)*`,
  (text) => !NOT_COLLAPSED.test(text),
);
export const language = /* @__PURE__ */ textual(
  'language',
  'string',
  'a language tag such as en-GB',
  '[a-z]{2}(?:-[A-Z]{2})?',
  (text) => LANGUAGE.test(text),
);
export const Name = /* @__PURE__ */ textual('Name', 'string', 'an XML name', ASCII_NAME, isName);
export const NMTOKEN = /* @__PURE__ */ textual(
  'NMTOKEN',
  'string',
  'a name token',
  '[\\w.:-]+',
  (text) => text !== '' && isName(`_${text}`),
);
export const NCName = ncNamed('NCName');
export const ID = ncNamed('ID');
export const IDREF = ncNamed('IDREF');
export const ENTITY = ncNamed('ENTITY');
export const anyURI = /* @__PURE__ */ textual(
  'anyURI',
  'anyURI',
  'a URI',
  '(?:[a-z]+:[\\w/][\\w./:?=+~@,;-]*|[\\w./-]*)(?:#[\\w./:-]*)?',
  (text) => !NOT_COLLAPSED.test(text) && !BROKEN_URI.test(text),
);
export const qName = qualified('QName');
export const NOTATION = qualified('NOTATION');

/** The length that facets mean: characters, not UTF-16 units. */
export function lengthOf(text: string): number {
  return /[\uD800-\uDBFF]/.test(text) ? text.replace(/[\uDC00-\uDFFF]/g, '').length : text.length;
}

/** Only strings of `least` to `most` characters. */
export function withLength(base: SimpleType<string>, least: number, most = Infinity): SimpleType<string> {
  const check = (text: string): string | undefined => {
    const length = text.length >= least * 2 && text.length <= most ? text.length : lengthOf(text);
    if (length >= least && length <= most) return undefined;
    const [words, limit] =
      least === most ? ['exactly', least] : length < least ? ['at least', least] : ['at most', most];
    return `${words} ${limit} character${limit === 1 ? '' : 's'}`;
  };
  return restrict(base, check, verbatimLengths(base.verbatim, least, most));
}

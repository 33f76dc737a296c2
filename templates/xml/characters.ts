/* eslint-disable no-control-regex, no-misleading-character-class -- these are XML's own ranges */

/** The insides of character classes, from productions 4 and 4a of XML 1.0, less the colon. */
export const NAME_START =
  'A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C\\u200D\\u2070-\\u218F\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';
export const NAME_PART = `${NAME_START}\\-.0-9\\xB7\\u0300-\\u036F\\u203F\\u2040`;

const NC_NAME = new RegExp(`^[${NAME_START}][${NAME_PART}]*$`, 'u');
const ASCII_NC_NAME = /^[A-Za-z_][\w.-]*$/;

export function isNcName(text: string): boolean {
  return ASCII_NC_NAME.test(text) || NC_NAME.test(text);
}

/** A character that XML 1.0 cannot hold, even as a reference. */
export const ILLEGAL_CHARACTER = /[\0-\x08\x0B\x0C\x0E-\x1F\uD800-\uDFFF\uFFFE\uFFFF]/u;

/** The inside of a class: what stands for itself in text and in attributes, but for the space. */
export const PLAIN = "!#-%'-;=?-~\\xA0-\\u2027\\u2029-\\uD7FF\\uE000-\\uFFFD";

/** Matches a text with a character outside the class. */
/* @__NO_SIDE_EFFECTS__ */
export function anyBut(inside: string): RegExp {
  return new RegExp(`[^${inside}]`);
}

/**
 * For long texts: finds where, give or take 16 characters, a run of the class ends. Spelled out as a group, they are
 * passed four times as fast as one by one.
 */
/* @__NO_SIDE_EFFECTS__ */
export function runSkipper(inside: string): (text: string, from: number) => number {
  const run = new RegExp(`(?:${`[${inside}]`.repeat(16)})*`, 'y');
  return (text, from) => {
    run.lastIndex = from;
    return run.test(text) ? run.lastIndex : from;
  };
}

/** A carriage return, and in an attribute any white space but a blank, would not survive reading. */
export const SPECIAL_IN_ATTRIBUTE = anyBut(` ${PLAIN}`);

export function describeCharacter(codePoint: number): string {
  return `U+${codePoint.toString(16).toUpperCase().padStart(4, '0')}`;
}

export function isSpace(code: number): boolean {
  return code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0d;
}

export function isBlank(text: string): boolean {
  return !/[^ \t\n\r]/.test(text);
}

/** The `replace` rule of XML Schema's whiteSpace facet. */
export function replaceSpace(text: string): string {
  return text.replace(/[\t\n\r]/g, ' ');
}

/** The `collapse` rule. `trim` would not do: it also takes no-break spaces. */
export function collapse(text: string): string {
  return text.replace(/[ \t\n\r]+/g, ' ').replace(/^ | $/g, '');
}

/** A table of the 256 bytes, with 1 for those that match. */
export function byteTable(pattern: RegExp): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, code) => Number(pattern.test(String.fromCharCode(code))));
}

/**
 * A copy with one byte a character, where that is enough. A string that was cut from one with two keeps two, and so
 * does all that it is joined to, which makes a document a quarter slower to write and encode.
 */
export function compact(text: string): string {
  return text.split('').join('');
}

/** The engine's own single copy of a string: it compares by address, and pins no larger string. */
export function intern(text: string): string {
  const holder = Object.create(null) as Record<string, number>;
  holder[compact(text)] = 0;
  return Object.keys(holder)[0]!;
}

/** Engines cut longer strings out of their source without copying, which keeps all of the source in memory. */
export function copyOfText(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}

/**
 * A string's length. Engines hold strings in many forms, and a place that has met five of them looks `length` up
 * slowly from then on, unless it is given the result of a concatenation.
 */
export function unitsOf(text: string): number {
  return ('' + text).length;
}

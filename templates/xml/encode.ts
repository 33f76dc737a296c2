import { placelessError, quote } from '../errors.js';
import { textCodecs, encodeUtf8 } from '../native.js';
import { describeCharacter } from './characters.js';
import { decoderFor, isDecodedExactly } from './decode.js';

export interface Encoder {
  /** The name for the XML declaration. */
  readonly name: string;
  readonly hasBomByDefault: boolean;
  /** Which characters it can write, where that is not all. */
  readonly has: ((character: string) => boolean) | undefined;
  encode(text: string): Uint8Array;
}

function utf16(name: string, isLittleEndian: boolean): Encoder {
  const encode = (text: string): Uint8Array => {
    const view = new DataView(new ArrayBuffer(text.length * 2));
    for (let i = 0; i < text.length; i++) view.setUint16(i * 2, text.charCodeAt(i), isLittleEndian);
    return new Uint8Array(view.buffer);
  };
  return { name, hasBomByDefault: true, has: undefined, encode };
}

/**
 * Platforms read many an encoding as its Windows superset. These are the codes, in hexadecimal, that other systems do
 * not have under that name, or read as other characters.
 */
const DOUBTFUL_CODES: [readAs: RegExp, codes: RegExp][] = [
  [/^shift_jis/, /^(?:5c|7e|815[cf]|816[01]|817c|819[12]|81ca|87..|e[d-f]..|f...)$/],
  [/^euc-jp/, /^(?:8ee.|a1bd|a1c[0-2]|a1dd|a1f[12]|a2cc|ad..|f[5-9a-e]..)$/],
  [/^euc-kr/, /^(?:[89]...|a0..|..[4-9].|..a0|a2e[6-8])$/],
  [
    /^gbk (?!gbk|x-gbk)/,
    /^(?:80|[89]...|a0..|..[4-9].|..a0|a1a[4a]|a2a[1-9a]|a2e3|a6(?:d[9a-f]|[ef].)|a8(?:b[b-f]|c0)|fe..)$/,
  ],
  [/^gb/, /^(?:80|a2e3|a8b[cf]|a892|a98[9a-f]|a99[0-5]|a6(?:d[9a-f]|e[cd]|f3)|fe..)$/],
  [
    /^big5/,
    /^(?:[89]...|a0..|a1(?:4[5e]|5a|c[235]|e3|f[23e])|a2(?:4[0-7]|c[ce])|a3[c-f].|c6[a-f].|c[78]..|f9(?:d[6-9a-f]|[ef].)|f[a-e]..)$/,
  ],
  [/^windows-(?:1254|874) (?!windows|cp|x-cp|dos)/, /^(?:[89].|a0)$/],
  [/^windows-1253/, /^aa$/],
  [/^windows-1255/, /^ca$/],
  [/^koi8-u/, /^[ab]e$/],
  [/^macintosh/, /^(?:c6|bd|db)$/],
];
const PRIVATE_USE = /[\uE000-\uF8FF]/;

function doubtfulCodesOf(name: string): RegExp | undefined {
  if (isDecodedExactly(name)) return undefined;
  const readAs = `${new (textCodecs().TextDecoder)(name).encoding} ${name.toLowerCase()}`;
  return /(?:windows-31j|ms932)$/.test(readAs) ? undefined : DOUBTFUL_CODES.find(([test]) => test.test(readAs))?.[1];
}

/** Platforms decode many encodings but encode only UTF-8, so the table comes from decoding every code. */
function tabled(name: string): Encoder {
  let decode = decoderFor(name);
  const doubtful = doubtfulCodesOf(name);
  const codes = new Map<string, number>();
  const learn = (code: number): boolean => {
    try {
      const character = decode(Uint8Array.from(code > 0xff ? [code >> 8, code] : [code]), true);
      const isSound = character.length === 1 && !PRIVATE_USE.test(character) && !doubtful?.test(code.toString(16));
      if (isSound && !codes.has(character)) codes.set(character, code);
      return true;
    } catch {
      decode = decoderFor(name);
      return false;
    }
  };
  for (let first = 0; first <= 0xff; first++) {
    if (!learn(first) && first > 0x80) for (let second = 0x40; second < 0xff; second++) learn((first << 8) | second);
  }
  if (codes.get('<') !== 0x3c)
    throw placelessError('bad-encoding', `The encoding "${name}" can be read, but not written`);

  const encode = (text: string): Uint8Array => {
    const bytes = new Uint8Array(text.length * 2);
    let length = 0;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i) < 0x7f ? text.charCodeAt(i) : codes.get(text[i]!);
      if (code === undefined) {
        throw placelessError(
          'invalid-character',
          `A name holds ${describeCharacter(text.codePointAt(i)!)}, which ${name} lacks`,
        );
      }
      if (code > 0xff) bytes[length++] = code >> 8;
      bytes[length++] = code;
    }
    return bytes.slice(0, length);
  };
  return { name, hasBomByDefault: false, has: (character) => codes.has(character), encode };
}

const tables = new Map<string, Encoder>();

export function encoderFor(name: string): Encoder {
  if (/^utf-?8$/i.test(name)) return { name: 'UTF-8', hasBomByDefault: false, has: undefined, encode: encodeUtf8 };
  if (/^utf-?16(?:[lb]e)?$/i.test(name)) return utf16(name.toUpperCase().replace(/^UTF-?/, 'UTF-'), !/be$/i.test(name));
  if (!/^[A-Za-z][\w.-]*$/.test(name))
    throw placelessError('bad-encoding', `${quote(name)} is not the name of an encoding`);
  if (!tables.has(name)) tables.set(name, tabled(name));
  return tables.get(name)!;
}

import { placelessError } from '../errors.js';
import { describeCharacter } from './characters.js';
import { decoderFor } from './decode.js';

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

/** Platforms decode many encodings but encode only UTF-8, so the table comes from decoding every code. */
function tabled(name: string): Encoder {
  let decode = decoderFor(name);
  const codes = new Map<string, number>();
  const learn = (code: number): boolean => {
    try {
      const character = decode(Uint8Array.from(code > 0xff ? [code >> 8, code] : [code]), true);
      if (character.length === 1 && !codes.has(character)) codes.set(character, code);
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
  if (/^utf-?8$/i.test(name))
    return { name: 'UTF-8', hasBomByDefault: false, has: undefined, encode: (text) => new TextEncoder().encode(text) };
  if (/^utf-?16(?:[lb]e)?$/i.test(name)) return utf16(name.toUpperCase().replace(/^UTF-?/, 'UTF-'), !/be$/i.test(name));
  if (!/^[A-Za-z][\w.-]*$/.test(name))
    throw placelessError('bad-encoding', `${JSON.stringify(name)} is not the name of an encoding`);
  if (!tables.has(name)) tables.set(name, tabled(name));
  return tables.get(name)!;
}

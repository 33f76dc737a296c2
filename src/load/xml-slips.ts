/** Faults in the XML of a schema, a WSDL or a catalog that leave no doubt about what it says. */
import { XmlError } from '../../templates/errors.js';
import { decodeDocument, sniffEncoding } from '../../templates/xml/decode.js';
import { XML_NAMESPACE } from '../../templates/xml/tag.js';

/** Takes a slip's offset in the text. */
export type OnSlip = (offset: number, message: string, hint: string) => void;

/** As long as the namespace that it stands for while the text is scanned. */
export const XML_NAMESPACE_ALIAS = XML_NAMESPACE.replace('http', 'same');

const LATE_DECLARATION = /^((?:[\s\uFEFF]|<!--(?:(?!-->)[^])*-->)+)(<\?xml\s[^>]*\?>)/;
const SECTION = /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>/g;
const XML_BINDING = /(\sxmlns(?::(?!xml\b)[^\s=]+)?\s*=\s*["'])http:\/\/www\.w3\.org\/XML\/1998\/namespace(?=["'])/g;

export function encodingOf(bytes: Uint8Array): string {
  const late = LATE_DECLARATION.exec(Buffer.from(bytes.subarray(0, 1 << 14)).toString('latin1'));
  return sniffEncoding(late ? Buffer.from(late[2]!, 'latin1') : bytes);
}

/** Editors on Windows save in their own encoding, whatever the file declares. */
export function decodeLeniently(bytes: Uint8Array, onSlip: OnSlip): string {
  const encoding = encodingOf(bytes);
  try {
    return decodeDocument(bytes, encoding);
  } catch (error) {
    if (!(error instanceof XmlError) || error.code !== 'bad-encoding' || !/^utf-?8$/i.test(encoding)) throw error;
    // With some characters in UTF-8, the file has no one encoding.
    if (/[^\0-\x7F\uFFFD]/.test(new TextDecoder().decode(bytes))) throw error;
    onSlip(0, 'This file is not valid UTF-8, so it is read as windows-1252', 'Declare its true encoding.');
    return decodeDocument(bytes, 'windows-1252');
  }
}

/** The text with its slips mended. Everything else stays at its offset. */
export function mendXml(text: string, onSlip: OnSlip): string {
  return text
    .replace(LATE_DECLARATION, (_, before: string, declaration: string) => {
      onSlip(before.length, 'The XML declaration must come first, and is read as if it did', 'Move it to the start.');
      return before.replaceAll('\uFEFF', ' ') + declaration.replace(/[^\n]/g, ' ');
    })
    .replace(SECTION, (section, offset: number) => {
      if (!section.startsWith('<!--') || !section.slice(4, -2).includes('--')) return section;
      onSlip(offset, 'A comment cannot hold "--"; it is taken to end at the next "-->"', 'Use other characters.');
      return `<!--${section.slice(4, -3).replaceAll('-', ' ')}-->`;
    })
    .replace(XML_BINDING, (_, start: string, offset: number) => {
      onSlip(offset + 1, 'Only the prefix xml can be bound to this namespace; the binding is used', 'Remove it.');
      return start + XML_NAMESPACE_ALIAS;
    });
}

/** fast-xml-parser takes a quote in a processing instruction for the start of a string. */
export function withoutInstructions(text: string): string {
  if (!text.includes('<?')) return text;
  return text.replace(SECTION, (section) => (section[1] === '?' ? `<?${'x'.repeat(section.length - 4)}?>` : section));
}

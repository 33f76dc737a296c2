import { afterEach, describe, expect, test, vi } from 'vitest';
import { errorOf } from '../../support/index.js';

afterEach(() => vi.unstubAllGlobals());

/** A copy of the runtime whose working memory is made with Buffer, or without. */
async function runtime(hasBuffer) {
  vi.resetModules();
  const { parseMarkup } = await import('../../../templates/index.js');
  if (!hasBuffer) vi.stubGlobal('Buffer', undefined);
  parseMarkup('<a/>');
  vi.unstubAllGlobals();
  return parseMarkup;
}

const MARGINS = Array.from({ length: 50 }, (_, length) => 'x'.repeat(length));

describe.each([
  ['with Buffer', await runtime(true)],
  ['without Buffer', await runtime(false)],
])('scanning %s', (_, parse) => {
  // The low bytes of the first three are those of <, & and ".
  test.each([..."ļĦĢéÿ\x7F€😀>]#'"])('%s is plain text at any offset', (character) => {
    for (const margin of MARGINS) {
      const text = `${margin}${character}${margin}${character}`;
      expect(parse(`<a b="${text}">${text}</a>`)).toMatchObject({ attributes: [{ value: text }], children: [text] });
    }
  });

  test.each(['\x01', '\x1F', '\uFFFE', '\uFFFF', '\uD800', '\uDC00', ']]>'])('%j is found at any offset', (fault) => {
    for (const margin of MARGINS) {
      const error = errorOf(() => parse(`<a>€${margin}${fault}${margin}</a>`));
      expect(error).toMatchObject({ code: 'malformed-xml', column: 5 + margin.length });
    }
  });

  test('a name that was guessed wrong is read as it stands', () => {
    const names = [
      'a',
      'ab',
      'abcd',
      'abcde',
      'abcdefghi',
      'abcdXfghi',
      'abcdefghijklmnopq',
      'é',
      'è',
      'aé',
      'a中',
      'a丮',
    ];
    for (const first of names) {
      for (const second of names) {
        const { children } = parse(`<r><${first} ${second}="1"/><${second} ${first}='2'></${second} ></r>`);
        expect(children.map(({ local, attributes }) => [local, attributes[0].local])).toEqual([
          [first, second],
          [second, first],
        ]);
        if (first !== second) expect(errorOf(() => parse(`<${first}></${second}>`)).code).toBe('malformed-xml');
      }
    }
  });

  test('a prefix stands for what this document says, whatever the last one said', () => {
    const values = {
      'urn:a': 'urn:a',
      'urn:ab': 'urn:ab',
      'urn:&#98;': 'urn:b',
      'urn:&amp;': 'urn:&',
      'urn:é': 'urn:é',
    };
    for (const [written, namespace] of Object.entries(values))
      for (let i = 0; i < 2; i++) expect(parse(`<p:a xmlns:p="${written}"/>`).namespace).toBe(namespace);
    parse('<p:a xmlns:p="urn:&amp;"/>');
    expect(errorOf(() => parse('<p:a xmlns:p="urn:&"/>')).code).toBe('malformed-xml');
  });
});

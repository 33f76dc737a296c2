import { describe, expect, test } from 'vitest';
import { compileSamples, xsdOf } from './support.js';

const listOf = (texts) => `<r xmlns:p="urn:p">${texts.map((text) => `<v>${text}</v>`).join('')}</r>`;

describe('the narrowest type that changes no value', () => {
  test.each([
    ['boolean', ['true', 'false']],
    ['int', ['0', '1']],
    ['int', ['-2147483648', '2147483647']],
    ['long', ['1', '2147483648']],
    ['integer', ['9223372036854775808']],
    ['decimal', ['1', '39.90']],
    ['decimal', ['-0']],
    ['double', ['1.5E3', '2']],
    ['double', ['1e-5']],
    ['double', ['0.5', 'INF', 'NaN']],
    ['double', ['1.0000000000000001e-01']],
    ['date', ['2024-02-29', '2024-03-01+01:00']],
    ['dateTime', ['2024-02-29T10:00:00.5Z']],
    ['time', ['10:00:00']],
    ['gYearMonth', ['2024-02']],
    ['duration', ['P1DT2.5S']],
    ['QName', ['p:name']],
    ['string', ['007', '12']],
    ['string', ['+49301234']],
    ['string', ['1e5', '12', '4E2']],
    ['string', ['1e5', 'AB1']],
    ['string', ['NaN']],
    ['string', ['1.00000000000000000001e3']],
    ['string', ['1.5e999']],
    ['string', ['1.5e-999']],
    ['string', ['1'.repeat(30)]],
    ['string', ['true', '1']],
    ['string', ['True']],
    ['string', ['1', '']],
    ['string', [' 1 ']],
    ['string', ['2023-02-29']],
    ['string', ['2024-01-01', '2024-01-01T00:00:00']],
    ['string', ['unbound:name']],
    ['string', ['']],
  ])('is %s for %j', async (type, texts) => {
    expect(await xsdOf([listOf(texts)])).toContain(`<element name="v" type="xs:${type}"`);
  });

  test('reaches the generated code', async () => {
    const xml =
      '<r id="9007199254740993"><on>true</on><n>3</n><price>1.50</price><zip>007</zip><day>2024-01-02</day></r>';
    const { parseR } = await compileSamples([xml]);
    expect(parseR(xml)).toEqual({
      id: 9007199254740993n,
      on: true,
      n: 3,
      price: '1.50',
      zip: '007',
      day: '2024-01-02',
    });
  });

  test('is judged on text that comments, CDATA and references break up', async () => {
    expect(await xsdOf([listOf(['1<!-- -->2', '<![CDATA[3]]>&#52;'])])).toContain('name="v" type="xs:int"');
  });
});

describe('enumerations', () => {
  const states = listOf(['open', 'shut &amp; "locked"', 'open']);

  test('are inferred only on request', async () => {
    expect(await xsdOf([states])).not.toContain('enumeration');
    const { V, parseR } = await compileSamples([states], { inferEnums: true });
    expect(Object.values(V)).toEqual(['open', 'shut & "locked"']);
    expect(() => parseR(listOf(['ajar']))).toThrow(/ajar/);
  });

  test.each([
    ['do not recur', ['a', 'b', 'c']],
    ['are many', [...'abcdefghijklmabcdefghijklm']],
    ['are long', Array(3).fill('word '.repeat(10).trim())],
    ['are numbers', ['1', '1', '1']],
    ['may be empty', ['a', 'a', 'a', '']],
  ])('are not made of values that %s', async (_, texts) => {
    expect(await xsdOf([listOf(texts)], { inferEnums: true })).not.toContain('enumeration');
  });
});

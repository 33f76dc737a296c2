import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile, XSI } from '../../support/index.js';
import { infer } from './support.js';

const text = fc.constantFrom('', '1', '007', 'true', '2.50', 'two words', ' ');
const attributes = fc.subarray([' id="1"', ' p:key="k"']).map((some) => some.join(''));
const xsiType = fc.constantFrom('', '', '', '', ' xsi:type="T"', ' xsi:type="p:U"');

function element(depth, declarations = '') {
  const content =
    depth === 0
      ? text
      : fc.oneof(
          text,
          fc.array(element(depth - 1), { maxLength: 4 }).map((all) => all.join('')),
        );
  return fc
    .tuple(fc.constantFrom('a', 'b', 'c', 'p:a', 'p:d'), attributes, xsiType, content)
    .map(([name, given, type, inner]) => `<${name}${declarations}${type}${given}>${inner}</${name}>`);
}

const samples = fc.array(element(3, ` ${XSI} xmlns:p="urn:p"`), { minLength: 2, maxLength: 4 });

test('the order of the samples does not matter', async () => {
  const property = fc.asyncProperty(samples, async (all) => {
    const { files } = await infer(all, { inferEnums: true });
    expect(Object.keys(files)).toContain('schema.xsd');
    expect((await infer(all.toReversed(), { inferEnums: true })).files).toEqual(files);
  });
  await fc.assert(property, { numRuns: 100, seed: 1 });
});

test('every sample is valid against the saved schema, and survives a round trip', async () => {
  const property = fc.asyncProperty(samples, async (all) => {
    const api = await compile((await infer(all)).files);
    expect(api.warnings).toEqual([]);
    for (const xml of all) {
      expect(api.validateDocument(xml)).toEqual([]);
      expect(api.parseDocument(api.serializeDocument(api.parseDocument(xml))).value).toEqual(
        api.parseDocument(xml).value,
      );
    }
  });
  await fc.assert(property, { numRuns: 10, seed: 1 });
});

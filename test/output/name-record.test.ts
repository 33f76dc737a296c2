import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { generate } from '../../src/index.js';
import { folderWith, loadModule, schema } from '../support/index.js';

/** Generates one set of schemas after another into the same folder. */
function project() {
  const folder = folderWith();
  const outDir = path.join(folder, 'out');
  return async (schemas, options = {}) => {
    const inputs = [schemas].flat().map((text, i) => {
      writeFileSync(path.join(folder, `${i}.xsd`), text);
      return path.join(folder, `${i}.xsd`);
    });
    const read = () =>
      readFileSync(path.join(outDir, 'documents.ts'), 'utf8') +
      readFileSync(path.join(outDir, '.xsd-ts-files'), 'utf8');
    const before = await Promise.resolve()
      .then(read)
      .catch(() => '');
    try {
      await generate({ inputs, outDir, format: false, ...options });
      return loadModule(path.join(outDir, 'index.ts'));
    } catch (error) {
      expect(read()).toBe(before);
      const { hint } = error.diagnostics.at(-1);
      return {
        messages: error.diagnostics.map(({ message }) => message),
        overrides: JSON.parse(/"overrides": (\{.*\})/.exec(hint)[1]),
      };
    }
  };
}

const periods = (...values) =>
  schema(`<xs:simpleType name="Period"><xs:restriction base="xs:string">
    ${values.map((value) => `<xs:enumeration value="${value}"/>`).join('')}</xs:restriction></xs:simpleType>`);
const part = (...names) =>
  schema(`<xs:element name="part"><xs:complexType>
    ${names.map((name) => `<xs:attribute name="${name}" type="xs:string"/>`).join('')}</xs:complexType></xs:element>`);
const order = (version) =>
  schema(
    '<xs:element name="Order"><xs:complexType/></xs:element>',
    `targetNamespace="http://example.com/order/${version}"`,
  );

test('a reordered enumeration stops the run, and the printed override keeps its keys', async () => {
  const run = project();
  const { Period } = await run(periods('M', 'm'));
  const { messages, overrides } = await run(periods('m', 'M'));
  expect(messages[0]).toContain('Period.M stood for "M", and would now stand for "m"');
  expect((await run(periods('m', 'M'), { overrides })).Period).toEqual(Period);
});

test('a new attribute may not take the property of another, unless that is accepted', async () => {
  const run = project();
  await run(part('ID'));
  const { overrides } = await run(part('Id', 'ID'));
  const xml = '<part ID="old" Id="new"/>';
  expect((await run(part('Id', 'ID'), { overrides })).parsePart(xml)).toEqual({ id: 'old', id2: 'new' });
  expect((await run(part('Id', 'ID'), { acceptRenames: true })).parsePart(xml).id).toBe('new');
  expect((await run(part('Id', 'ID'))).messages).toBeUndefined();
});

test('one more version leaves the functions, classes and kinds of the others as they were', async () => {
  const run = project();
  const meanings = (api) =>
    Object.keys(api)
      .filter((name) => /^serialize.*Order/.test(name))
      .flatMap((name) => {
        const { kind, value } = api.parseDocument(api[name]({}));
        return [`${name} ${kind} ${value.constructor.name} ${api.rootOf(api[name]({})).namespace}`];
      });
  const before = meanings(await run(['v2', 'v3'].map(order)));
  const { overrides } = await run(['v1', 'v2', 'v3'].map(order));
  expect(before).toHaveLength(2);
  expect(meanings(await run(['v1', 'v2', 'v3'].map(order), { overrides }))).toEqual(expect.arrayContaining(before));
});

test('a new namespace or spelling for the same thing goes through', async () => {
  const run = project();
  await run([order('v1'), part('ID')]);
  expect((await run([order('v2'), part('Id')])).parsePart('<part Id="1"/>').id).toBe('1');
});

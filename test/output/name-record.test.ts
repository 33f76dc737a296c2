import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { generate } from '../../src/index.js';
import { ANSWER, ASK, exchange, shop, TEXT_ELEMENTS, types, wsdl } from '../input/wsdl/support.js';
import { compile, folderWith, loadModule, schema } from '../support/index.js';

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
        hint,
        overrides: JSON.parse(/"overrides": (\{.*\})/.exec(hint)?.[1] ?? 'null'),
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

const list = (...particles) =>
  schema(
    `<xs:element name="list"><xs:complexType><xs:sequence>${particles.join('')}</xs:sequence></xs:complexType></xs:element>`,
  );
const text = (name) => `<xs:element name="${name}" type="xs:string"/>`;
const choice = (...names) => `<xs:choice maxOccurs="unbounded">${names.map(text).join('')}</xs:choice>`;

test('a repeated choice keeps its property from a new element', async () => {
  const run = project();
  await run(list(choice('a', 'b')));
  const next = list(text('items'), choice('a', 'b'));
  const { overrides } = await run(next);
  expect((await run(next, { overrides })).parseList('<list><items>3</items><a>x</a></list>')).toEqual({
    items2: '3',
    items: [{ kind: 'a', value: 'x' }],
  });
});

test('a repeated choice may grow, but a new one may not take its property', async () => {
  const run = project();
  await run(list(choice('b', 'c')));
  expect((await run(list(choice('a', 'b', 'c')))).messages).toBeUndefined();
  const { messages, hint } = await run(list(choice('x', 'y'), choice('a', 'b', 'c')));
  expect(messages[0]).toContain('List.items stood for "(a, …)", and would now stand for "(x, …)"');
  expect(hint).toMatch(/^No override reaches these.*--accept-renames/);
});

test('new text may not take the property of an attribute called value', async () => {
  const run = project();
  await run(part('value'));
  const next = part('value').replace(
    /<xs:attribute.*?>/,
    '<xs:simpleContent><xs:extension base="xs:string">$&</xs:extension></xs:simpleContent>',
  );
  const { overrides } = await run(next);
  expect((await run(next, { overrides })).parsePart('<part value="old">new</part>').value).toBe('old');
});

const service = (operations) => wsdl(types(TEXT_ELEMENTS) + shop(operations));
const actionOf = async (api, method) =>
  new Headers((await exchange(api, method, ['?'], ANSWER)).request.headers).get('SOAPAction');

test('a new operation may not take the method of another', async () => {
  const run = project();
  await run(service({ ask: ASK }));
  const next = service({ Ask: ASK, ask: ASK });
  const { messages, overrides } = await run(next);
  expect(messages[0]).toContain('ShopApi.ask stood for "ask", and would now stand for "Ask"');
  const api = await run(next, { overrides });
  expect([await actionOf(api, 'ask'), await actionOf(api, 'ask2')]).toEqual(['"ask"', '"Ask"']);
});

test.each([
  [{ aks: { name: 'a' } }, 'the operation "aks", which the schema does not have'],
  [{ ask: { name: 'then' } }, '"then", which is taken'],
  [{ ask: { name: 'a' }, tell: { name: 'a' } }, '"a", which is taken'],
  [{ ask: { name: 'a b' } }, '"a b", which is no identifier'],
])('the override %j of operations is refused', async (operations, message) => {
  const files = { 'shop.wsdl': service({ ask: ASK, tell: ASK }) };
  await expect(compile(files, { overrides: { operations } })).rejects.toThrow(message);
});

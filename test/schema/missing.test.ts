import path from 'node:path';
import { expect, test } from 'vitest';
import { Diagnostics } from '../../src/common/diagnostics.js';
import { load } from '../../src/pipeline.js';
import { compile, folderWith, schema } from '../support/index.js';

const simple = (name, base) => `<xs:simpleType name="${name}"><xs:restriction base="xs:${base}"/></xs:simpleType>`;
const units = (base, more = '', name = 'Grams') => schema(more + simple(name, base), 'targetNamespace="urn:u"');
const WEIGHT = '<xs:element name="weight" type="u:Grams"/>';
const importing = (location) =>
  schema(
    `<xs:import namespace="urn:u" ${location ? `schemaLocation="${location}"` : ''}/>${WEIGHT}`,
    'xmlns:u="urn:u"',
  );
const including = (how, body = '') =>
  schema(
    `<xs:${how} schemaLocation="Types.xsd">${body}</xs:${how}>${WEIGHT}`,
    'xmlns:u="urn:u" targetNamespace="urn:u"',
  );
const catalog = (entries) => `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries}</catalog>`;

/** Loads the first file. `base` is the built-in type that <weight> comes to have. */
async function outcomeOf(files) {
  const folder = folderWith(files);
  const diagnostics = new Diagnostics();
  const options = {
    inputs: [path.join(folder, Object.keys(files)[0])],
    catalog: files['c.xml'] && path.join(folder, 'c.xml'),
  };
  const loaded = await load(options, diagnostics).catch(() => undefined);
  let type = loaded?.schema.elements.find(({ name }) => name.local === 'weight').type;
  while (type && !type.isBuiltin) type = type.base;
  return {
    base: type?.name.local,
    said: diagnostics.all.map(({ severity, message, hint }) => `${severity}: ${message} ${hint}`),
  };
}

test.each([
  ['by namespace', { 'm/a.xsd': importing(), 'c/x.xsd': units('int') }, '../c/x.xsd'],
  ['with no import at all', { 'm/a.xsd': schema(WEIGHT, 'xmlns:u="urn:u"'), 'x.xsd': units('int') }, '../x.xsd'],
  [
    'by its name in any case',
    { 'a.xsd': importing('U.XSD'), 'b.xsd': units('date'), 'c/u.xsd': units('int') },
    'c/u.xsd',
  ],
  [
    'by the end of its URL',
    { 'a.xsd': importing('http://h.invalid/2/u.xsd'), '1/u.xsd': units('date'), '2/u.xsd': units('int') },
    '2/u.xsd',
  ],
  ['under another name', { 'a.xsd': importing('http://h.invalid/S.svc?xsd=xsd0'), xsd0: units('int') }, 'xsd0'],
  ['nearest first', { '2/m/a.xsd': importing(), '1/u.xsd': units('date'), '2/u.xsd': units('int') }, '../u.xsd'],
  [
    'among equal copies',
    { 'a.xsd': importing(), '1/u.xsd': units('int'), '2/u.xsd': `${units('int')}\r\n` },
    '1/u.xsd',
  ],
  ['by what it declares', { 'a.xsd': importing(), 'b.xsd': units('date', '', 'Days'), 'c.xsd': units('int') }, 'c.xsd'],
  [
    'through the file that includes the others',
    {
      'a.xsd': importing(),
      'b.xsd': units('int'),
      'all.xsd': units('date', '<xs:include schemaLocation="b.xsd"/>', 'Days'),
    },
    'all.xsd',
  ],
  ['for an include', { 'a.xsd': including('include'), 'x/types.xsd': schema(simple('Grams', 'int')) }, 'x/types.xsd'],
  [
    'for a redefine',
    {
      'a.xsd': including('redefine', simple('Grams', '').replace('base="xs:', 'base="u:Grams')),
      'old.xsd': units('int'),
    },
    'old.xsd',
  ],
])('a missing file is found nearby %s', async (_, files, taken) => {
  expect(await outcomeOf(files)).toEqual({
    base: 'int',
    said: [expect.stringContaining(`; ${taken} is taken for it`)],
  });
});

test.each([
  [
    'that differ',
    { 'a.xsd': importing(), '1/u.xsd': units('int'), '2/u.xsd': units('date') },
    'could be meant: 1/u.xsd, 2/u.xsd.',
  ],
  ['in node_modules', { 'a.xsd': importing('u.xsd'), 'node_modules/p/u.xsd': units('int') }, 'Put the file there'],
  ['three levels up', { '1/2/3/a.xsd': importing(), 'u.xsd': units('int') }, 'a schema for namespace'],
  ['outside the project', { 'p/a.xsd': importing(), 'p/package.json': '{}', 'u.xsd': units('int') }, 'a schema for'],
  [
    'of another namespace',
    { 'a.xsd': importing('U.xsd'), 'x/u.xsd': units('int').replace('urn:u', 'urn:v') },
    '"U.xsd"',
  ],
])('files %s are not taken, and there is one error', async (_, files, text) => {
  const { said } = await outcomeOf(files);
  expect(said).toEqual([expect.stringMatching(/^error: Cannot find .* needed for the type "Grams"/)]);
  expect(said[0]).toContain(text);
});

test('what a remote import declares is held untyped, and nothing is lost', async () => {
  const api = await compile(
    schema(
      `<xs:import namespace="urn:s" schemaLocation="http://h.invalid/s.xsd?a&amp;b"/>
      <xs:import namespace="urn:old" schemaLocation="old.xsd"/>
      <xs:element name="letter"><xs:complexType>
        <xs:sequence><xs:element ref="s:seal"/><xs:element name="n" type="xs:int"/><xs:element name="key" type="s:Key"/><xs:group ref="s:more"/></xs:sequence>
        <xs:attribute ref="s:level"/><xs:attribute name="code" type="s:Code"/><xs:attributeGroup ref="s:link"/>
      </xs:complexType></xs:element>`,
      'xmlns:s="urn:s"',
    ),
  );
  const xml =
    '<letter xmlns:s="urn:s" s:level="2" code="c" s:href="h"><s:seal a="1"><s:m>x</s:m></s:seal><n>3</n><key><k/></key><s:z/></letter>';
  const letter = api.parseLetter(xml);
  expect(letter).toMatchObject({ n: 3, level: '2', code: 'c' });
  expect(api.parseLetter(api.serializeLetter(letter))).toEqual(letter);
  expect(api.serializeLetter(letter)).toMatch(/:href="h".*:m>x<.*<k\/>.*:z/);
  expect(api.validateDocument(xml)).toEqual([]);
  expect(api.warnings).toMatchObject([
    {
      message: expect.stringContaining('held untyped'),
      hint: expect.stringContaining("vendor 'http://h.invalid/s.xsd?a&b' -o vendor"),
    },
    { message: expect.stringContaining('nothing uses it') },
  ]);
});

test('a file of the wrong namespace is imported', async () => {
  const include = schema(`<xs:include schemaLocation="u.xsd"/>${WEIGHT}`, 'xmlns:u="urn:u"');
  for (const files of [
    { 'a.xsd': include, 'u.xsd': units('int') },
    { 'a.xsd': importing('u.xsd'), 'u.xsd': schema(simple('Grams', 'int')) },
  ])
    expect(await outcomeOf(files)).toEqual({ base: 'int', said: [expect.stringContaining('it is imported into')] });
});

test('two versions of a schema are one error, which suggests --split', async () => {
  const both = (base) => units(base, simple('Days', base));
  const twice = importing('1.xsd').replace('<xs:el', '<xs:import namespace="urn:u" schemaLocation="2.xsd"/><xs:el');
  const { said } = await outcomeOf({ 'a.xsd': twice, '1.xsd': both('int'), '2.xsd': both('date') });
  expect(said).toEqual([expect.stringMatching(/^error: .*declared twice, as is 1 more.*--split/)]);
});

test.each([
  [
    'delegateSystem, longest first',
    'http://h.invalid/a/u.xsd',
    '<delegateSystem systemIdStartString="http://" catalog="bad.xml"/><delegateSystem systemIdStartString="http://h.invalid/a" catalog="good.xml"/>',
  ],
  ['normalised URIs', 'http://h.invalid/ä b.xsd', '<uri name="http://h.invalid/%c3%a4%20b.xsd" uri="good.txt"/>'],
  [
    'a public identifier in a URN',
    'urn:publicid:-:A:Unit+Types',
    '<public publicId="-//A//Unit  Types" uri="good.txt"/>',
  ],
  [
    'its own entries alone',
    'urn:x',
    '<o:uri xmlns:o="urn:o" name="urn:x" uri="bad.txt"/><uri name="urn:x" uri="good.txt"/>',
  ],
])('a catalog maps by %s', async (_, location, entries) => {
  const to = (file) => catalog(`<systemSuffix systemIdSuffix="u.xsd" uri="${file}"/>`);
  const others = {
    'good.xml': to('good.txt'),
    'bad.xml': to('bad.txt'),
    'good.txt': units('int'),
    'bad.txt': units('date'),
  };
  expect(await outcomeOf({ 'a.xsd': importing(location), 'c.xml': catalog(entries), ...others })).toEqual({
    base: 'int',
    said: [],
  });
});

test('a mapping to a missing file is reported', async () => {
  const files = { 'a.xsd': importing('u.xsd'), 'c.xml': catalog('<uri name="u.xsd" uri="patched.xsd"/>') };
  expect((await outcomeOf(files)).said).toEqual([expect.stringMatching(/^error: .*patched\.xsd/)]);
  expect(await outcomeOf({ ...files, 'u.xsd': units('int') })).toEqual({
    base: 'int',
    said: [expect.stringMatching(/^warning: .*patched\.xsd/)],
  });
});

test('a glob looks into a folder with parentheses, and a broken sample is named', async () => {
  const folder = folderWith({
    'in (1)/a.xsd': units('int'),
    'xml/a.xml': '<a/>',
    'xml/b.xml': '\n<?xml version="1.0"?><b/>',
  });
  const diagnostics = new Diagnostics();
  const { schema } = await load({ inputs: [`${folder}/in (1)/*.xsd`, `${folder}/xml`] }, diagnostics);
  expect(schema.types.map(({ name }) => name?.local)).toContain('Grams');
  expect(diagnostics.all).toMatchObject([{ file: expect.stringMatching(/b\.xml$/), line: 2, severity: 'warning' }]);
});

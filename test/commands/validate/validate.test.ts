import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { compile, folderWith, ROOT, runCli, schema } from '../../support/index.js';
import { serve } from '../../load/download/server.js';

const ORDER = schema(`
  <xs:element name="order">
    <xs:complexType>
      <xs:sequence><xs:element name="id" type="xs:int" maxOccurs="9"/><xs:element ref="order" minOccurs="0"/></xs:sequence>
    </xs:complexType>
    <xs:unique name="ids"><xs:selector xpath="id"/><xs:field xpath="."/></xs:unique>
  </xs:element>`);
const GOOD = '<order><id>1</id></order>';
const BAD = '<order>\n  <id>x</id>\n  <id>2</id><id>02</id>\n</order>';

const validate = (files, ...args) => runCli(['validate', ...args], { cwd: folderWith(files) });

test('prints each issue as file:line:column and exits 1, telling schemas by their content', async () => {
  const files = { 'schema.xml': ORDER, 'good.xsd': GOOD, 'bad.xml': BAD };
  const { status, stdout, stderr } = await validate(files, 'good.xsd', 'schema.xml', 'bad.xml');
  expect(stdout.split('\n')).toEqual([
    'good.xsd: valid',
    expect.stringMatching(/^bad\.xml:2:3: error: .*"x".* \(invalid-value at \/order\/id\)$/),
    expect.stringMatching(/^bad\.xml:3:13: error: .* \(duplicate-key at \/order\/id\[3\]\)$/),
    '',
  ]);
  expect([status, stderr]).toEqual([1, 'Found 2 issues in 1 of 2 documents.\n']);
});

test('prints as JSON what validateDocument finds, and counts a broken file in a folder as invalid', async () => {
  const documents = { 'in/bad.xml': BAD, 'in/empty.xml': '', 'in/good.xml': GOOD, 'named.txt': 'no XML' };
  const files = { 'o.xsd': ORDER, 'in/README': 'not a document', ...documents };
  const { status, stdout } = await validate(files, 'o.xsd', 'in', 'named.txt', '--json');
  const { validateDocument } = await compile(ORDER);
  const expected = Object.entries(documents).flatMap(([file, xml]) =>
    validateDocument(xml).map(({ line, column, code, path, message }) => ({ file, line, column, code, path, message })),
  );
  expect([status, expected.length, JSON.parse(stdout)]).toEqual([1, 4, expected]);
});

test('exits 0 for valid documents, through a catalog and namespaces that derive from each other', async () => {
  const names = 'xmlns:a="urn:a" xmlns:b="urn:b"';
  const derived = (name, base) =>
    `<xs:complexType name="${name}"><xs:complexContent><xs:extension base="${base}"/></xs:complexContent></xs:complexType>`;
  const files = {
    'a.xsd': schema(
      `<xs:import namespace="urn:b"/><xs:complexType name="Base"/>${derived('Last', 'b:Middle')}<xs:element name="r" type="a:Base"/>`,
      `${names} targetNamespace="urn:a"`,
    ),
    'lib/b.xsd': schema(
      `<xs:import namespace="urn:a"/>${derived('Middle', 'a:Base')}`,
      `${names} targetNamespace="urn:b"`,
    ),
    'c.cat':
      '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="urn:b" uri="lib/b.xsd"/></catalog>',
    'r.xml': Buffer.from(
      `\uFEFF<a:r ${names} xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:type="a:Last"/>`,
      'utf16le',
    ),
  };
  const result = await validate(files, 'a.xsd', '*.xml', '--catalog', 'c.cat', '--json');
  expect(result).toEqual({ status: 0, stdout: '[]\n', stderr: '' });
});

test('takes a schema by URL, and other limits', async () => {
  const { url } = await serve({ '/o.xsd': ORDER });
  const deep = '<order><id>1</id><order><id>1</id></order></order>';
  const { stdout } = await validate({ 'a.xml': GOOD, 'b.xml': deep }, `${url}/o.xsd`, '.', '--limit', 'depth=2');
  expect(stdout).toMatch(/^a\.xml: valid\nb\.xml:1:\d+: error: .*limits\.depth \(2\)/);
});

test('reads a document from standard input', () => {
  const options = { cwd: folderWith({ 'o.xsd': ORDER }), input: GOOD, encoding: 'utf8' };
  const result = spawnSync(process.execPath, [path.join(ROOT, 'bin/xsd-ts.js'), 'validate', 'o.xsd', '-'], options);
  expect(result).toMatchObject({ status: 0, stdout: '-: valid\n' });
});

test.each([
  [['a.xml'], 2, 'None of these files is a schema'],
  [['o.xsd'], 2, 'no document to validate'],
  [['o.xsd', 'a.xml', '--limit', 'speed=1'], 2, 'depth=5000'],
  [['o.xsd', 'gone.xml'], 1, 'gone.xml: error: Cannot read this file'],
  [['cut.xsd', 'a.xml'], 1, 'cut.xsd:1:'],
  [['wrong.xsd', 'a.xml'], 1, 'wrong.xsd:4:'],
])('refuses %j with exit code %i', async (args, status, message) => {
  const files = { 'o.xsd': ORDER, 'a.xml': GOOD, 'cut.xsd': '<xs:', 'wrong.xsd': ORDER.replace('xs:int', 'Nope') };
  expect(await validate(files, ...args)).toEqual({ status, stdout: '', stderr: expect.stringContaining(message) });
});

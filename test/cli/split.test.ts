import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runNode, schema } from '../support/index.js';
import { declaring, project } from './project.js';

const message = (type, namespace = 'urn:m') =>
  schema(
    `<xs:import namespace="urn:c"/><xs:include schemaLocation="../part.xsd"/>
    <xs:element name="order"><xs:complexType><xs:attribute name="id" type="${type}"/><xs:attribute name="code" type="c:Code"/></xs:complexType></xs:element>`,
    `targetNamespace="${namespace}" xmlns:c="urn:c"`,
  );
const VERSIONS = {
  'in/v1/order.xsd': message('xs:int'),
  'in/v2/order.xsd': message('xs:string'),
  'in/runtime.xsd': declaring('note'),
  'in/part.xsd': schema('<xs:include schemaLocation="piece.xsd"/><xs:element name="part"/>'),
  'in/piece.xsd': schema('<xs:include schemaLocation="part.xsd"/>'),
  'in/common.xsd': schema(
    '<xs:simpleType name="Code"><xs:restriction base="xs:int"/></xs:simpleType>',
    'targetNamespace="urn:c"',
  ),
};
const XML = '<order xmlns="urn:m" id="1" code="2"/>';
const foldersOf = (files) => [...new Set(files.map((name) => name.split('/')[0]))];

test('each entry gets a folder, they share a runtime, and one that is gone is removed', async () => {
  const overrides = { types: { Order: { name: 'Message' } } };
  const { run, list, load, at, read } = project({
    ...VERSIONS,
    'xsd-ts.config.json': { inputs: ['in'], outDir: 'out', overrides },
  });
  expect((await run()).stderr).toContain('use --split');
  const { stdout, stderr } = await run('--split');
  expect([stdout, stderr]).toEqual([
    expect.stringContaining("{ parseOrder, serializeOrder } from './out/v2-order/index.js'"),
    '',
  ]);
  expect(foldersOf(list('out'))).toEqual(['.xsd-ts-files', 'runtime-2', 'runtime', 'v1-order', 'v2-order']);
  expect(list('out/v1-order').filter((name) => name.startsWith('runtime/'))).toEqual([]);
  expect(load('out/v1-order').parseOrder(XML)).toMatchObject({ id: 1, code: 2 });
  expect(load('out/v2-order').parseOrder(XML)).toMatchObject({ id: '1', code: 2 });
  expect(read('out/v2-order/index.ts')).toContain("'../runtime/index.js'");

  rmSync(at('in/runtime.xsd'));
  expect((await run('--split', '--check')).stderr).toContain('no longer generated');
  await run('--split');
  expect(foldersOf(list('out'))).not.toContain('runtime-2');
});

test('the summary suggests it where names are made longer', async () => {
  const { run } = project({
    'a.xsd': declaring('Document', 'targetNamespace="urn:a"'),
    'b.xsd': declaring('Document', 'targetNamespace="urn:b"'),
  });
  expect((await run('a.xsd', 'b.xsd', '--types-only')).stdout).toMatch(/declare "Document".*--split/);
  expect((await run('a.xsd', 'b.xsd', '--types-only', '--split', '-o', 'out')).stdout).not.toContain('--split');
});

test('targets share the runtime in a folder, which is checked too', async () => {
  const targets = [
    { inputs: ['a.xsd'], outDir: 'src/a' },
    { inputs: ['b.xsd'], outDir: 'src/deep/b', json: true },
  ];
  const { run, has, load, write, read } = project({
    'a.xsd': declaring('a'),
    'b.xsd': declaring('b'),
    'xsd-ts.config.json': { targets },
  });
  await run('a.xsd');
  await run('--runtime', 'src/xml');
  expect(has('src/a/runtime')).toBe(false);
  expect([load('src/a').parseA('<a>1</a>'), load('src/deep/b').parseB('<b>2</b>')]).toEqual(['1', '2']);
  expect((await run('--runtime', 'src/xml', '--check')).status).toBe(0);
  write('src/xml/index.ts', `${read('src/xml/index.ts')}//`);
  expect((await run('a.xsd', '--runtime', 'src/xml', '--check')).stderr).toMatch(/xml.index\.ts.*stale/);

  write('xsd-ts.config.json', { runtime: 'src/xml', targets: [targets[0], { ...targets[1], emit: 'js' }] });
  expect((await run()).stderr).toContain('different runtimes');
  expect((await run('a.xsd', '--runtime', 'pakage')).stderr).toContain('write package');
  expect((await run('a.xsd', '--runtime', 'src/a')).stderr).toContain('another folder');
});

test('a shared runtime and an output never replace each other, or leave the other half written', async () => {
  const { run, has, load } = project({ 'a.xsd': declaring('a'), 'lib/index.ts': 'export {};' });
  await run('a.xsd', '-o', 'a', '--runtime', 'rt');
  expect((await run('a.xsd', '-o', 'b', '--runtime', 'a')).stderr).toContain('holds an output');
  expect((await run('a.xsd', '-o', 'rt')).stderr).toContain('holds a shared runtime');
  expect((await run('a.xsd', '-o', 'b', '--runtime', 'lib')).stderr).toContain('in the way');
  expect([has('b'), load('a').parseA('<a>1</a>')]).toEqual([false, '1']);

  const { stdout } = await run('a.xsd', '-o', 'b', '--runtime', 'rt', '--import-extension', 'ts');
  expect(stdout).toContain('Generate any other output that uses it again, with --emit ts --import-extension ts');
});

test('a shared runtime is emitted as JavaScript too', async () => {
  const { run, cwd, has } = project({ 'a.xsd': declaring('a') });
  await run('a.xsd', '-o', 'lib/x/a', '--runtime', 'rt', '--emit', 'js', '--module', 'cjs');
  expect(has('rt/index.d.cts')).toBe(true);
  const script = "console.log(require('./lib/x/a/index.cjs').parseA('<a>1</a>'))";
  expect((await runNode(['--input-type=commonjs', '-e', script], { cwd })).stdout).toBe('1\n');
});

import { once } from 'node:events';
import { readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { OPTIONS } from '../../src/config/options.js';
import { ROOT, schema } from '../support/index.js';
import { declaring, ORDER, ORDER_XML, project } from './project.js';

describe('a run', () => {
  test('writes generated/<name>/ and prints an import line that works', async () => {
    const app = project();
    const { status, stdout, stderr } = await app.run('order.xsd');
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(/^Wrote \d+ files to generated\/order\/: .*index\.ts/);
    expect(stdout).toContain("import { parseOrder, serializeOrder } from './generated/order/index.js';");
    expect(app.load('generated/order').parseOrder(ORDER_XML)).toEqual({
      orderId: 7n,
      price: '1.50',
      due: '2026-01-02',
    });
  });

  test.each([['-o'], ['--out']])('%s names the folder, and --quiet prints nothing', async (flag) => {
    const app = project();
    expect(await app.run('order.xsd', flag, 'my code', '--quiet')).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(app.has('my code/index.ts')).toBe(true);
  });

  test('passes on the flags for types', async () => {
    const app = project();
    const flags = '--integer number --decimal number --date Date --naming preserve --interfaces --element order';
    await app.run('order.xsd', ...flags.split(' '));
    const api = app.load('generated/order');
    expect(api.parseDocument(ORDER_XML).value).toEqual({ OrderID: 7, price: 1.5, due: new Date('2026-01-02') });
    expect(api.Order).toBeUndefined();
    expect(api.validateDocument('<note/>')).toHaveLength(1);
  });

  test('--types-only writes no code', async () => {
    const app = project();
    await app.run('order.xsd', '--types-only');
    expect(Object.keys(app.load('generated/order'))).toEqual([]);
    expect([...app.contents('generated').values()].join('')).toContain('export interface Order {');
  });

  test('--catalog and --element can be repeated', async () => {
    const catalog = (name) =>
      `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="urn:${name}" uri="${name}.xsd"/></catalog>`;
    const app = project({
      'main.xsd': schema('<xs:import namespace="urn:a"/><xs:import namespace="urn:b"/><xs:element name="c"/>'),
      'a.xsd': declaring('a', 'targetNamespace="urn:a"'),
      'b.xsd': declaring('b', 'targetNamespace="urn:b"'),
      'a.xml': catalog('a'),
      'b.xml': catalog('b'),
    });
    await app.run(...'--catalog a.xml --catalog b.xml --element a --element b main.xsd'.split(' '));
    const { parseA, parseB, parseC } = app.load('generated/main');
    expect([parseA('<a xmlns="urn:a">1</a>'), parseB('<b xmlns="urn:b">2</b>'), parseC]).toEqual(['1', '2', undefined]);
  });

  test('follows spaces, backslashes, percent-escapes and linked folders', async () => {
    const app = project({
      'real place/in put/main.xsd': schema(
        '<xs:include schemaLocation="sub dir\\one.xsd"/><xs:include schemaLocation="../shared%20types/two.xsd"/>',
      ),
      'real place/in put/sub dir/one.xsd': declaring('one'),
      'real place/shared types/two.xsd': declaring('two'),
      'real out/.keep': '',
    });
    symlinkSync(app.at('real place/in put'), app.at('link'), 'junction');
    symlinkSync(app.at('real out'), app.at('out'), 'junction');
    expect((await app.run('link/main.xsd', '-o', 'out')).stderr).toBe('');
    const { parseOne, parseTwo } = app.load('real out');
    expect([parseOne('<one>1</one>'), parseTwo('<two>2</two>')]).toEqual(['1', '2']);
  });

  test('takes a URL, and names the folder after it', async () => {
    const server = createServer((_request, response) => response.end(ORDER)).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const app = project({});
    await app.run(`http://127.0.0.1:${server.address().port}/v1/orders.xsd?version=2`).finally(() => server.close());
    expect(app.load('generated/orders').parseOrder(ORDER_XML).price).toBe('1.50');
  });

  test('shows progress on a terminal, and clears it', async () => {
    const terminal = 'Object.assign(process.stderr, { isTTY: true, columns: 40, hasColors: () => false });';
    const { stderr } = await project().runAfter(terminal, 'order.xsd', '--types-only');
    const lines = stderr.split('\r\x1b[K');
    expect(lines).toContain('Compiling: generated/order');
    expect(lines).toContain('Formatting 100%: generated/order');
    expect(lines.at(-1)).toBe('');
  });
});

describe('usage', () => {
  test('--help describes every option that has a flag, and --version is that of the package', async () => {
    const app = project();
    const help = await app.runExactly('--help');
    expect(help.status).toBe(0);
    for (const { flag } of Object.values(OPTIONS).filter(({ flag }) => flag)) expect(help.stdout).toContain(flag);
    const { version } = JSON.parse(readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
    expect((await app.runExactly('--version')).stdout).toBe(`${version}\n`);
  });

  test.each([
    ['', 'No input is given'],
    ['order.xsd --stict', 'Did you mean --strict?'],
    ['order.xsd --integer long', 'Allowed choices are bigint, number'],
    ['order.xsd --out-dir=', 'It is empty'],
    ['order.xsd --module cjs', '"module" needs "emit" to be js'],
    ['order.xsd --emit js --import-extension ts', 'cannot be ts'],
    ['order.xsd --check --watch', 'cannot be used with'],
    ['--watch', 'No input is given'],
    ['--config nowhere.json', 'there is no such file'],
  ])('"xsd-ts %s" exits 2', async (line, message) => {
    const app = project();
    const { status, stderr } = await app.run(...line.split(' ').filter(Boolean));
    expect(stderr).toContain(message);
    expect([status, app.has('generated')]).toEqual([2, false]);
  });
});

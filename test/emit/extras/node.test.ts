import fs from 'node:fs';
import promises from 'node:fs/promises';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { compile, folderWith, loadModule, schema, typeErrors } from '../../support/index.js';

const SCHEMA = schema(`
  <xs:complexType name="Promise"><xs:attribute name="to" type="xs:string" use="required"/></xs:complexType>
  <xs:element name="promise" type="Promise"/>
  <xs:element name="count" type="xs:int"/>`);
const OLD = '<count>1</count>';
const BARE = { declaration: false };

let api;
let node;
beforeAll(async () => {
  api = await compile(SCHEMA);
  node = loadModule(path.join(api.outDir, 'node.ts'));
});
afterEach(() => vi.restoreAllMocks());

function oldFile() {
  const folder = folderWith({ 'a.xml': OLD });
  const file = path.join(folder, 'a.xml');
  return { folder, file, state: () => [fs.readFileSync(file, 'utf8'), ...fs.readdirSync(folder).sort()] };
}

test('saves and loads by path and by URL, with the options of writing and reading', async () => {
  const file = path.join(folderWith(), 'my file.xml');
  await node.savePromise(file, { to: 'Zoë' }, { encoding: 'ISO-8859-1' });
  expect(fs.readFileSync(file, 'latin1')).toBe('<?xml version="1.0" encoding="ISO-8859-1"?><promise to="Zoë"/>');
  expect(await node.loadPromise(pathToFileURL(file))).toEqual({ to: 'Zoë' });

  await node.saveDocument(pathToFileURL(file), { kind: 'count', value: 2 }, { root: { name: 'other' } });
  expect(await node.loadCount(file, { anyRoot: true })).toBe(2);
  await node.saveCount(file, 3);
  expect(await node.loadDocument(file)).toMatchObject({ kind: 'count', value: 3 });
});

test('names the file in which a document is wrong', async () => {
  const { file } = oldFile();
  const message = expect.stringContaining(`${file}: Found the root <count>`);
  await expect(node.loadPromise(file)).rejects.toMatchObject({ name: 'XmlError', code: 'wrong-root', message });
  await expect(node.loadCount(`${file}.gone`)).rejects.toMatchObject({ code: 'ENOENT' });
});

describe('a save that fails leaves the old file, and nothing else', () => {
  test('where the value is invalid', async () => {
    const { file, state } = oldFile();
    await expect(node.saveCount(file, 0.5)).rejects.toMatchObject({ name: 'XmlError' });
    expect(state()).toEqual([OLD, 'a.xml', 'package.json']);
  });

  test('where the disk fills up halfway', async () => {
    const { file, state } = oldFile();
    const { open } = promises;
    vi.spyOn(promises, 'open').mockImplementation(async (...args) => {
      const handle = await open(...args);
      handle.writeFile = (text) => handle.write(text.slice(0, 5)).then(() => Promise.reject(new Error('disk full')));
      return handle;
    });
    await expect(node.saveCount(file, 2)).rejects.toThrow('disk full');
    expect(state()).toEqual([OLD, 'a.xml', 'package.json']);
  });

  test.skipIf(process.getuid?.() === 0)('where the file is read-only', async () => {
    const { file, state } = oldFile();
    fs.chmodSync(file, 0o444);
    await expect(node.saveCount(file, 2)).rejects.toThrow(/EACCES|EPERM/);
    expect(state()).toEqual([OLD, 'a.xml', 'package.json']);
  });
});

describe.skipIf(process.platform === 'win32')('a save', () => {
  test.each([0o600, 0o777])('keeps the mode %i', async (mode) => {
    const { file, state } = oldFile();
    fs.chmodSync(file, mode);
    await node.saveCount(file, 2, BARE);
    expect([fs.statSync(file).mode & 0o777, ...state()]).toEqual([mode, '<count>2</count>', 'a.xml', 'package.json']);
  });

  test.each(['a.xml', 'not-yet.xml'])('follows links to %s', async (name) => {
    const { folder } = oldFile();
    const [first, second] = [path.join(folderWith(), 'first'), path.join(folder, 'second')];
    fs.symlinkSync(second, first);
    fs.symlinkSync(name, second);
    await node.saveCount(first, 2, BARE);
    expect([first, second].map((link) => fs.lstatSync(link).isSymbolicLink())).toEqual([true, true]);
    expect(fs.readFileSync(path.join(folder, name), 'utf8')).toBe('<count>2</count>');
  });

  test('refuses a circle of links, a folder, and a folder that is not there', async () => {
    const folder = folderWith();
    fs.symlinkSync('loop', path.join(folder, 'loop'));
    const codes = ['loop', '.', 'gone/a.xml'].map((name) =>
      node.saveCount(path.join(folder, name), 2).catch((error) => error.code),
    );
    expect(await Promise.all(codes)).toEqual(['ELOOP', 'EISDIR', 'ENOENT']);
  });
});

test("is typed without Node's types, and stays out of index.ts and of output that has types only", async () => {
  const usage = `
    import { loadDocument, loadPromise, saveCount } from './generated/node.js';
    export const to: string = (await loadPromise('a.xml')).to;
    export const kind: 'count' | 'promise' = (await loadDocument(new URL('file:///a.xml'))).kind;
    await saveCount('a.xml', 1, { encoding: 'UTF-16' });
    // @ts-expect-error
    await saveCount('a.xml', '1');`;
  expect(await typeErrors(api.outDir, usage)).toEqual([]);
  expect(api.loadCount).toBeUndefined();
  const { outDir } = await compile(SCHEMA, { typesOnly: true });
  expect(fs.existsSync(path.join(outDir, 'node.ts'))).toBe(false);
});

describe('editDocument', () => {
  test('saves a change that is made in place, or returned', async () => {
    const { file, state } = oldFile();
    fs.appendFileSync(file, '<!-- kept -->');
    expect(await node.editDocument(file, async (document) => document.value++)).toBe(true);
    expect(await node.editDocument(file, (document) => ({ ...document, value: document.value * 5 }))).toBe(true);
    expect(state()).toEqual(['<count>10</count><!-- kept -->', 'a.xml', 'package.json']);
  });

  test('does not take an item that the change returns in passing for the document', async () => {
    const { file, state } = oldFile();
    await node.editDocument(file, (document) => ({ kind: 'count', value: document.value++ + 7 }));
    expect(state()[0]).toBe('<count>2</count>');
  });

  test('leaves the file untouched where nothing changed, or the value is invalid', async () => {
    const { file } = oldFile();
    const before = fs.statSync(file);
    expect(await node.editDocument(file, (document) => (document.value = 1))).toBe(false);
    await expect(node.editDocument(file, (document) => (document.value = 'x'))).rejects.toThrow(`${file}: Found "x"`);
    expect(fs.statSync(file)).toMatchObject({ ino: before.ino, mtimeMs: before.mtimeMs });
  });

  test('does not overwrite what another has saved meanwhile', async () => {
    const { file, state } = oldFile();
    const change = (document) => fs.writeFileSync(file, `<count>${++document.value}0</count>`);
    await expect(node.editDocument(file, change)).rejects.toThrow('was changed while it was being edited');
    expect(state()[0]).toBe('<count>20</count>');
  });
});

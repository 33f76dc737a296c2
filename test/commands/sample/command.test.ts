import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { compile, folderWith, loadModule, ROOT, runCli, schema, typeErrors } from '../../support/index.js';
import { leaf } from './support.js';

const FOLDER = path.join(ROOT, 'samples/sample-xml');
const read = (name) => readFileSync(path.join(FOLDER, name), 'utf8');

test('samples/sample-xml has what the command prints, which generated code reads', async () => {
  const { outDir, validateDocument, serializeTimetable } = await compile(read('timetable.xsd'));
  for (const [name, flags] of [
    ['minimal.xml', []],
    ['full.xml', ['--element', 'timetable', '--full']],
  ]) {
    expect(await runCli(['sample', 'timetable.xsd', ...flags], { cwd: FOLDER })).toEqual({
      status: 0,
      stdout: read(name),
      stderr: '',
    });
    expect(validateDocument(read(name))).toEqual([]);
  }
  expect(await typeErrors(outDir, read('usage.ts'))).toEqual([]);
  const { timetableFrom } = loadModule(path.join(outDir, '../usage.ts'));
  expect(serializeTimetable(timetableFrom(read('minimal.xml'), { validFrom: '2030-01-01' }))).toContain(
    'validFrom="2030-01-01"',
  );
});

test('a name must be that of one global element', async () => {
  const cwd = folderWith({
    'a.xsd': schema(leaf('note'), 'targetNamespace="urn:a"'),
    'b.xsd': schema(leaf('note'), 'targetNamespace="urn:b" xmlns:b="urn:b"'),
  });
  const run = (name) => runCli(['sample', 'a.xsd', 'b.xsd', '--element', name], { cwd });
  expect((await run('b:note')).stdout).toContain('<note xmlns="urn:b">');
  expect(await run('note')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('{urn:a}note or {urn:b}note'),
  });
  expect(await run('nope')).toMatchObject({ status: 1, stderr: expect.stringContaining('no global element "nope"') });
});

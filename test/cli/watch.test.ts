import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, renameSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { schema } from '../support/index.js';
import { BIN, declaring, project } from './project.js';

/** Starts a watch. The result waits until what was printed since its last call matches. */
function startWatch(app, ...args) {
  const child = spawn(process.execPath, [BIN, '--watch', '--no-format', ...args], { cwd: app.cwd });
  const exited = once(child, 'exit');
  onTestFinished(async () => void (child.kill(), await exited));
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  return async (pattern) => {
    await vi.waitFor(() => expect(output).toMatch(pattern), { timeout: 120_000 });
    output = '';
  };
}

const including = (location) => schema(`<xs:include schemaLocation="${location}"/>`);

test('follows included schemas through a broken save, a save by renaming and a file that comes later', async () => {
  const app = project({ 'main.xsd': including('parts/part.xsd'), 'parts/part.xsd': declaring('first') });
  const printed = startWatch(app, 'main.xsd');
  await printed(/parseFirst[^]*Watching for changes/);

  app.write('parts/part.xsd', '<xs:schema');
  await printed(/parts\/part\.xsd:1:\d+: error/);
  expect(app.load('generated/main').parseFirst('<first>1</first>')).toBe('1');

  app.write('parts/part.tmp', declaring('second'));
  renameSync(app.at('parts/part.tmp'), app.at('parts/part.xsd'));
  await printed(/parseSecond/);

  app.write('parts/part.xsd', schema('<xs:include schemaLocation="../new/third.xsd"/><xs:element name="r" type="T"/>'));
  await printed(/error: .*third\.xsd/);
  mkdirSync(app.at('new'));
  app.write('new/third.xsd', schema('<xs:simpleType name="T"><xs:restriction base="xs:int"/></xs:simpleType>'));
  await printed(/parseR\b/);
  expect(app.load('generated/main').parseR('<r>3</r>')).toBe(3);
});

test('follows the files of a folder, and the config through a broken save', async () => {
  const app = project({ 'in/a.xsd': declaring('a'), 'xsd-ts.config.json': { inputs: ['in'], outDir: 'one' } });
  const printed = startWatch(app);
  await printed(/Watching for changes/);

  app.write('in/b.xsd', declaring('b'));
  await printed(/Wrote \d+ files to one\//);
  expect(app.load('one').parseB('<b>2</b>')).toBe('2');

  app.write('xsd-ts.config.json', '{');
  await printed(/not valid JSON/);
  app.write('xsd-ts.config.json', { inputs: ['in'], outDir: 'two' });
  await printed(/Wrote \d+ files to two\//);
});

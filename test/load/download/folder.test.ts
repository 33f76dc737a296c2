import fs from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { Diagnostics } from '../../../src/common/diagnostics.js';
import { replaceContents } from '../../../src/load/download/folder.js';
import { checksumOf } from '../../../src/load/download/manifest.js';
import { errorOf, folderWith } from '../../support/index.js';

const disk = vi.hoisted(() => ({ stepsLeft: Infinity }));

vi.mock('node:fs', async (importOriginal) => {
  const real = await importOriginal();
  const failing =
    (step) =>
    (...args) => {
      if (disk.stepsLeft-- === 0) throw new Error('no space left on device');
      return step(...args);
    };
  return { ...real, writeFileSync: failing(real.writeFileSync), renameSync: failing(real.renameSync) };
});

test.each([0, 1, 2, 3, 4, 5])('a disk that fails at step %i leaves the folder as it was', (step) => {
  const before = { 'a.xsd': 'old', 'old/b.xsd': 'stale' };
  const folder = folderWith(before);
  const files = Object.entries(before).map(([name, text]) => ({ path: name, sha256: checksumOf(text) }));
  const contents = new Map(Object.entries({ 'a.xsd': 'new', 'new/c.xsd': 'added' }));
  disk.stepsLeft = step;
  const error = errorOf(() => replaceContents(folder, contents, { version: 1, inputs: [], files }, new Diagnostics()));
  expect(error.message).toContain('no space left');
  expect(fs.readdirSync(folder).sort()).toEqual(['a.xsd', 'old', 'package.json']);
  for (const [name, text] of Object.entries(before))
    expect(fs.readFileSync(path.join(folder, name), 'utf8')).toBe(text);
});

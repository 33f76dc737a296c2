import { cpSync } from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { folderWith, ROOT, runNode } from './support/index.js';

test('the purchase order sample runs on its committed output', async () => {
  const [sample, cwd] = [path.join(ROOT, 'samples/purchase-order'), folderWith()];
  cpSync(path.join(sample, 'purchase-order.xml'), path.join(cwd, 'purchase-order.xml'));
  buildSync({
    entryPoints: [path.join(sample, 'usage.ts')],
    bundle: true,
    platform: 'node',
    format: 'esm',
    outfile: path.join(cwd, 'usage.js'),
  });
  expect((await runNode(['usage.js'], { cwd })).stdout).toContain(
    '<item partNum="926-AA">\n      <productName>Lamp</productName>',
  );
});

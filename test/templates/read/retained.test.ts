import path from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { runNode } from '../../support/index.js';
import { compileOrders, item, order } from '../../support/orders.js';

const { outDir } = await compileOrders();
const outfile = path.join(outDir, 'bundle.cjs');
buildSync({ entryPoints: [path.join(outDir, 'index.ts')], bundle: true, format: 'cjs', outfile });

/** The megabytes that stay in use once `keep` has taken something from each of 40 documents of 1 MB. */
async function retainedBy(keep, quantity = 1) {
  const [start, end] = order(`${item('A lamp with a rather long name', quantity)}|`).split('|');
  const script = `
    const { parsePurchaseOrder: parse } = require(${JSON.stringify(outfile)});
    const xml = (i) => Buffer.from(${JSON.stringify(start)} + ' '.repeat(1e6 + i) + ${JSON.stringify(end)}).toString();
    const used = () => (gc(), gc(), process.memoryUsage().heapUsed + process.memoryUsage().external);
    const before = used();
    const kept = Array.from({ length: 40 }, (_, i) => (${keep})(xml(i)));
    console.log((used() - before) / 1e6, kept.every(Boolean));`;
  const [megabytes, isKept] = (await runNode(['--expose-gc', '-e', script])).stdout.trim().split(' ');
  expect(isKept).toBe('true');
  return Number(megabytes);
}

test('a kept string holds its document, unless it was read with copyStrings', async () => {
  expect(await retainedBy('(xml) => parse(xml).items.item[0].productName')).toBeGreaterThan(30);
  expect(await retainedBy('(xml) => parse(xml, { copyStrings: true }).items.item[0].productName')).toBeLessThan(10);
});

test('a kept error does not hold its document', async () => {
  const keep = '(xml) => { try { parse(xml); } catch (error) { return error; } }';
  expect(await retainedBy(keep, 'a great many of them, please')).toBeLessThan(10);
});

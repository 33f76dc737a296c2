/** Benchmarks of compiled Schematron, on the rules of EN 16931. They need the scoreboard's corpus. */
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { generate } from '../dist/src/index.js';
import { JUDGE, ROOT, save, scratch, table } from './support.js';

const run = (tool, ...args) =>
  execFileSync(process.execPath, [path.join(JUDGE, tool), ...args], { cwd: ROOT, encoding: 'utf8' });

function medianTime(action) {
  const times = Array.from({ length: 7 }, () => {
    const start = performance.now();
    action();
    return performance.now() - start;
  });
  return times.sort((a, b) => a - b)[3];
}

export async function rules() {
  if (!existsSync(JUDGE)) return;
  const folder = run('judge', '--where')
    .split('\n')
    .find((one) => existsSync(path.join(one, 'en16931-ubl/rules')));
  const read = (file) => readFileSync(path.join(folder, file), 'utf8');
  const { entries, checked, expected } = JSON.parse(read('cases.json')).find(({ name }) => name === 'en16931-ubl');
  await generate({
    inputs: entries.map((entry) => path.join(folder, entry)),
    outDir: path.join(scratch, 'rules'),
    format: false,
  });
  const outfile = path.join(scratch, 'rules.mjs');
  const entry = save('check.ts', "export { checkRules } from './rules/index.js';");
  buildSync({ entryPoints: [entry], bundle: true, minify: true, format: 'esm', target: 'es2022', outfile });
  const { checkRules } = await import(pathToFileURL(outfile).href);

  // A sound invoice, with its first line many times over.
  const findings = JSON.parse(read(expected));
  const invoice = checked
    .filter((file) => findings[path.basename(file)].length === 0)
    .map(read)
    .find((text) => text.includes('<cac:InvoiceLine>'));
  const [small, large] = [1000, 10_000].map((count) => {
    const xml = invoice.replace(/<cac:InvoiceLine>.*?<\/cac:InvoiceLine>/s, (line) => line.repeat(count));
    return medianTime(() => checkRules(xml));
  });
  const [, megabytes, ratio] = /^geometric mean\s+(\S+)\s+(\S+)/m.exec(run('speed', '--rules')).map(Number);
  table(
    'The rules of EN 16931',
    ['', ''],
    [
      ['sound invoices, MB/s', megabytes],
      ['times as fast as SaxonJS', ratio],
      ['1,000 lines, ms', small],
      ['10,000 lines, ms', large],
      ['ratio', large / small],
      ['bundle, gzipped KB', gzipSync(readFileSync(outfile)).length / 1000],
    ],
  );
}

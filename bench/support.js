import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { generate } from '../dist/src/index.js';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const CLI = path.join(ROOT, 'bin/xsd-ts.js');
export const ORDER_SCHEMA = path.join(ROOT, 'samples/purchase-order/purchase-order.xsd');
export const JUDGE = path.join(ROOT, '../shared/judge');

export const scratch = mkdtempSync(path.join(tmpdir(), 'xsd-ts-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export function save(name, content) {
  writeFileSync(path.join(scratch, name), content);
  return path.join(scratch, name);
}

export function isInstalled(command) {
  return (process.env.PATH ?? '').split(path.delimiter).some((folder) => existsSync(path.join(folder, command)));
}

export function buildOrders() {
  return buildModule('orders', ORDER_SCHEMA);
}

/** A schema's output, as one module. Returns its URL. */
export async function buildModule(name, schema) {
  const outDir = path.join(scratch, name);
  const outfile = path.join(scratch, `${name}.mjs`);
  await generate({ inputs: [schema], outDir, format: false });
  buildSync({ entryPoints: [path.join(outDir, 'index.ts')], bundle: true, format: 'esm', target: 'es2022', outfile });
  return pathToFileURL(outfile).href;
}

const PEAK_REPORTER = `data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))`;

/** Runs a process to its end: its wall time, its output and, for Node, its peak memory. */
export function measure(command, args) {
  const isNode = command === process.execPath;
  const start = performance.now();
  const run = spawnSync(command, isNode ? ['--import', PEAK_REPORTER, ...args] : args, {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  const seconds = (performance.now() - start) / 1000;
  const peaks = [...run.stderr.matchAll(/^peak (\d+)/gm)].map(([, kilobytes]) => kilobytes / 1024);
  if (isNode && run.status !== 0) throw new Error(run.stderr);
  return { seconds, megabytes: Math.max(...peaks), stdout: run.stdout, failed: run.status !== 0 };
}

/** Runs one of the scripts in jobs/, each in a process of its own, and returns what it prints as JSON. */
export function job(name, ...args) {
  const { stdout, megabytes } = measure(process.execPath, [path.join(ROOT, 'bench/jobs', name), ...args.map(String)]);
  return { ...JSON.parse(stdout), megabytes };
}

export function table(title, header, rows) {
  const cell = (value) => (typeof value === 'number' ? value.toFixed(value < 20 ? 1 : 0) : (value ?? 'n/a'));
  const lines = [header, header.map(() => '---'), ...rows].map((row) => `| ${row.map(cell).join(' | ')} |`);
  console.log(`\n${title}\n\n${lines.join('\n')}`);
}

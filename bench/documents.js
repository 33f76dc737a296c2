/** Benchmarks of generated code. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { barChart } from './chart.js';
import { KINDS, kindsSchema, orderXml } from './inputs.js';
import {
  buildModule,
  buildOrders,
  isInstalled,
  job,
  JUDGE,
  ORDER_SCHEMA,
  ROOT,
  save,
  scratch,
  table,
} from './support.js';

/** Where Debian's package jaxb puts its libraries. */
const JARS = ['jaxb-api', 'jaxb-core', 'jaxb-runtime', 'istack-commons-runtime', 'txw2', 'javax.activation'].map(
  (name) => `/usr/share/java/${name}.jar`,
);

function jaxb(file) {
  const folder = path.join(scratch, 'jaxb');
  mkdirSync(folder);
  execFileSync('xjc', ['-quiet', '-p', 'orders', '-d', folder, ORDER_SCHEMA]);
  const classPath = ['-cp', [folder, ...JARS].join(path.delimiter)];
  const sources = readdirSync(path.join(folder, 'orders')).map((name) => path.join(folder, 'orders', name));
  execFileSync('javac', [...classPath, '-d', folder, ...sources, path.join(ROOT, 'bench/jobs/Jaxb.java')]);
  return JSON.parse(execFileSync('java', [...classPath, 'Jaxb', file], { encoding: 'utf8' }));
}

export async function order() {
  const [file, orders] = [save('order.xml', orderXml(10)), await buildOrders()];
  const results = ['xsd-ts', 'txml', 'fast-xml-parser'].map((name) => [name, job('codec.js', name, file, orders)]);
  if (isInstalled('xjc') && isInstalled('javac')) results.push(['JAXB, warm', jaxb(file)]);
  table(
    'A 10 MB order',
    ['', 'read, ms', 'write, ms'],
    results.map(([name, { reading, writing }]) => [name, reading, writing]),
  );
  const bars = (key) => results.map(([name, times]) => [name, times[key]]).sort((a, b) => a[1] - b[1]);
  const panels = { 'Reading a 10 MB order': bars('reading'), 'Writing it': bars('writing') };
  writeFileSync(path.join(ROOT, 'docs/speed.svg'), barChart(panels));
}

export async function documentScale() {
  const orders = await buildOrders();
  const files = [10, 100].map((size) => save(`order${size}.xml`, orderXml(size)));
  const [ours, json] = ['xsd-ts', 'JSON'].map((name) => files.map((file) => job('codec.js', name, file, orders)));
  const row = (label, [small, large], key) => [label, small[key], large[key], large[key] / small[key]];
  table(
    'Ten times the document',
    ['', '10 MB', '100 MB', 'ratio'],
    [
      row('first read, ms', ours, 'firstReading'),
      row('first write, ms', ours, 'firstWriting'),
      row('warm read, ms', ours, 'reading'),
      row('warm write, ms', ours, 'writing'),
      row('peak memory, MB', ours, 'megabytes'),
      row('warm JSON.parse, ms', json, 'reading'),
      row('warm JSON.stringify, ms', json, 'writing'),
    ],
  );
}

export async function kinds() {
  const module = await buildModule('kinds', save('kinds.xsd', kindsSchema()));
  const rows = Object.keys(KINDS).map((kind) => {
    const { reading, jsonReading, writing, jsonWriting } = job('kinds.js', kind, module);
    return [kind, (jsonReading / reading).toFixed(2), (jsonWriting / writing).toFixed(2)];
  });
  table('Long values: times as fast as JSON', ['', 'reading', 'writing'], rows);
}

export async function stream() {
  const orders = await buildOrders();
  const whole = job('codec.js', 'xsd-ts', save('order.xml', orderXml(10)), orders);
  const streamed = job('stream.js', 2000, orders);
  const rows = ['reading', 'writing'].map((key) => [key, 2e6 / streamed[key], 1e4 / whole[key]]);
  table(
    `A 2 GB stream, in ${streamed.megabytes.toFixed(0)} MB of memory at its peak`,
    ['', 'streamed, MB/s', '10 MB in memory, MB/s'],
    rows,
  );
}

export async function streamOptions() {
  const orders = await buildOrders();
  const [plain, ...others] = ['plain', 'onIssue', 'skip', 'keep'].map((name) => [
    name,
    job('stream.js', 200, orders, name),
  ]);
  const rows = others.map(([name, { reading }]) => [name, (plain[1].reading / reading).toFixed(2)]);
  table('Reading a stream with an option', ['', 'times the plain speed'], rows);
}

export async function update() {
  const orders = await buildOrders();
  const rows = ['no change', 'one change', 'a reversed list', 'a change to every item'].map((change) => {
    const [small, large] = [10_000, 100_000].map((count) => job('update.js', change, count, orders));
    return [change, small.milliseconds, large.milliseconds, small.megabytes, large.megabytes];
  });
  table('updateDocument', ['', '10,000 items, ms', '100,000, ms', '10,000, peak MB', '100,000, peak MB'], rows);
}

function bundle(names) {
  const entry = save('program.ts', `export { ${names} } from './orders/index.js';`);
  const options = { bundle: true, minify: true, format: 'esm', target: 'es2022', write: false };
  return buildSync({ entryPoints: [entry], ...options }).outputFiles[0].contents;
}

export async function size() {
  await buildOrders();
  const programs = [
    'parsePurchaseOrder, serializePurchaseOrder',
    'parsePurchaseOrder',
    'serializePurchaseOrder',
    'validateDocument',
  ];
  const rows = programs.map((names) => {
    const contents = bundle(names);
    return [names, contents.length / 1024, gzipSync(contents, { level: 9 }).length / 1024];
  });
  table('The purchase order sample, bundled with its runtime', ['imports', 'minified, KB', 'gzipped, KB'], rows);
}

export function corpus() {
  if (!existsSync(JUDGE)) return;
  console.log('\nThe real documents of the shared corpus\n');
  for (const mode of [[], ['--paths']])
    execFileSync(process.execPath, [path.join(JUDGE, 'speed'), ...mode], { cwd: ROOT, stdio: 'inherit' });
}

/** `npm run bench` runs all of these; `npm run bench -- order size` runs some. Peers that are not installed are left out. */
import { cpus } from 'node:os';
import * as documents from './documents.js';
import * as generation from './generation.js';
import * as rules from './rules.js';

const benchmarks = { ...documents, ...generation, ...rules };
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(benchmarks);
const unknown = names.find((name) => !Object.hasOwn(benchmarks, name));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". There are: ${Object.keys(benchmarks).join(', ')}.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${cpus().length} cores, ${cpus()[0].model}`);
for (const name of names) await benchmarks[name]();

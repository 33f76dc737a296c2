/** Reads and writes one kind of document, and the same values as JSON: the milliseconds of each. */
import { documentOfKind } from '../inputs.js';

const [kind, module] = process.argv.slice(2);
const { parseDocument, serializeDocument } = await import(module);

const xml = Buffer.from(documentOfKind(kind)).toString();
const value = parseDocument(xml);
const asJson = (_, part) =>
  typeof part === 'bigint' ? Number(part) : part instanceof Uint8Array ? Buffer.from(part).toString('base64') : part;
const json = Buffer.from(JSON.stringify(value, asJson)).toString();
const data = JSON.parse(json);

const contestants = {
  reading: () => parseDocument(xml),
  jsonReading: () => JSON.parse(json),
  writing: () => Buffer.from(serializeDocument(value)),
  jsonWriting: () => Buffer.from(JSON.stringify(data)),
};
const best = {};
for (let round = 0; round < 30; round++) {
  for (const [name, run] of Object.entries(contestants)) {
    const start = performance.now();
    run();
    best[name] = Math.min(best[name] ?? Infinity, performance.now() - start);
  }
}
console.log(JSON.stringify(best));

/** Reads and writes one file with one contestant: the median milliseconds of warm rounds. */
import { readFileSync } from 'node:fs';

const [contestant, file, orders] = process.argv.slice(2);

const CONTESTANTS = {
  async 'xsd-ts'() {
    const { parsePurchaseOrder, serializePurchaseOrder } = await import(orders);
    return { read: parsePurchaseOrder, write: serializePurchaseOrder };
  },
  async txml() {
    const { parse, stringify } = await import('txml');
    return { read: parse, write: stringify };
  },
  async 'fast-xml-parser'() {
    const { XMLParser, XMLBuilder } = await import('fast-xml-parser');
    const options = { ignoreAttributes: false, processEntities: { enabled: true, maxTotalExpansions: Infinity } };
    return {
      read: (text) => new XMLParser(options).parse(text),
      write: (value) => new XMLBuilder(options).build(value),
    };
  },
};

function median(run) {
  const times = [];
  for (const end = performance.now() + 4000; times.length < 6 || performance.now() < end;) {
    const start = performance.now();
    run();
    times.push(performance.now() - start);
  }
  const warm = times.slice(times.length >> 1).sort((a, b) => a - b);
  return warm[warm.length >> 1];
}

// From bytes and to bytes, as JAXB works.
const { read, write } = await CONTESTANTS[contestant]();
const bytes = readFileSync(file);
const reading = median(() => read(bytes.toString()));
const value = read(bytes.toString());
console.log(JSON.stringify({ reading, writing: median(() => Buffer.from(write(value))) }));

/** Reads and writes one file with one contestant: the milliseconds of the first round, and the median of warm ones. */
import { readFileSync } from 'node:fs';

const [contestant, file, orders] = process.argv.slice(2);

const CONTESTANTS = {
  async 'xsd-ts'() {
    const { parsePurchaseOrder, serializePurchaseOrder } = await import(orders);
    return { read: parsePurchaseOrder, write: serializePurchaseOrder };
  },
  /** The same values as JSON: what the engine's own code makes of that much data. */
  async JSON() {
    const { parsePurchaseOrder } = await import(orders);
    const convert = (xml) => Buffer.from(JSON.stringify(parsePurchaseOrder(xml)));
    return { read: JSON.parse, write: JSON.stringify, convert };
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

function time(run) {
  const times = [];
  for (const end = performance.now() + 4000; times.length < 6 || performance.now() < end;) {
    const start = performance.now();
    run();
    times.push(performance.now() - start);
  }
  const warm = times.slice(times.length >> 1).sort((a, b) => a - b);
  return [times[0], warm[warm.length >> 1]];
}

// From bytes and to bytes, as JAXB works.
const { read, write, convert = (xml) => xml } = await CONTESTANTS[contestant]();
const bytes = convert(readFileSync(file));
const [firstReading, reading] = time(() => read(bytes.toString()));
const value = read(bytes.toString());
const [firstWriting, writing] = time(() => Buffer.from(write(value)));
console.log(JSON.stringify({ firstReading, reading, firstWriting, writing }));

/** Makes one kind of change to an order of so many items, and gives the processor time of a first updateDocument. */
import { itemXml, ORDER_END, ORDER_START } from '../inputs.js';

const [change, count, orders] = process.argv.slice(2);
const { parseDocument, serializeDocument, updateDocument } = await import(orders);

const CHANGES = {
  'no change': () => undefined,
  'one change': (items) => (items[items.length >> 1].productName = 'Lamp'),
  'a reversed list': (items) => items.reverse(),
  'a change to every item': (items) => items.forEach((item) => (item.productName += '!')),
};

const bytes = Buffer.from(ORDER_START + Array.from({ length: count }, (_, i) => itemXml(i)).join('') + ORDER_END);
const document = parseDocument(bytes);
CHANGES[change](document.value.items.item);
const start = process.cpuUsage();
const updated = updateDocument(bytes, document);
const { user, system } = process.cpuUsage(start);
if (serializeDocument(parseDocument(updated)) !== serializeDocument(document)) throw new Error('The result is wrong');
console.log(JSON.stringify({ milliseconds: (user + system) / 1000 }));

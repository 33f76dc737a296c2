/** Streams a document of so many megabytes in, and as many items out. Neither is ever whole in memory. */
import { itemXml, ORDER_END, ORDER_START } from '../inputs.js';

const OPTIONS = { onIssue: { onIssue() {} }, skip: { unknown: 'skip' }, keep: { unknown: 'keep' } };

const [megabytes, orders, option] = process.argv.slice(2);
const { parseDocument, readItem, streamDocument, streamElements } = await import(orders);

const block = Buffer.from(Array.from({ length: 320 }, (_, i) => itemXml(i)).join(''));
function* source() {
  yield Buffer.from(ORDER_START);
  for (let size = 0; size < megabytes * 1e6; size += block.length) yield block;
  yield Buffer.from(ORDER_END);
}

let start = performance.now();
const kept = [];
let count = 0;
for await (const item of streamElements(source(), 'items/item', readItem, OPTIONS[option]))
  if (count++ < 320) kept.push(item);
const reading = performance.now() - start;

function* items() {
  for (let i = 0; i < count; i++) yield kept[i % kept.length];
}
start = performance.now();
const document = parseDocument(ORDER_START + ORDER_END);
for await (const chunk of streamDocument(document, document.value.items.item, items())) Buffer.from(chunk);
console.log(JSON.stringify({ reading, writing: performance.now() - start }));

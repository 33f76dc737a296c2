import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SHOP, shopApi } from './shop.js';

const text = fc.string({ unit: fc.constantFrom(...'ab <&>"\'\n\r\té😀]', ']]>', '-->', '😁'), maxLength: 6 });
const name = fc.record({ namespace: fc.constantFrom('', 'urn:shop', 'urn:roles', 'urn:new'), local: fc.constant('n') });
const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined });
const fields = {
  sku: optional(text),
  unit: fc.constantFrom('piece', 'box'),
  label: optional(text),
  role: optional(name),
};
const item = fc.oneof(fc.record(fields), fc.record({ ...fields, $type: fc.constant('Book'), pages: fc.nat(9) }));
const part = fc.oneof(text, fc.record({ kind: fc.constant('b'), value: text }));

const pick = (list, index) => list[index % list.length];
const itemsOf = (shop, index) => pick(shop.shelf, index)?.item ?? [];
const take = (list, index) => list.splice(index % list.length, 1);

/** What each edit draws beside two indexes, and what it does. */
const EDITS = {
  name: [optional(fc.option(text)), (shop, value) => (shop.name = value)],
  append: [text, (shop, value) => (shop.name = `${shop.name ?? ''}${value}`)],
  street: [optional(text), (shop, value) => (shop.address.street = value)],
  zip: [optional(fc.nat(9)), (shop, value) => (shop.address.zip = value)],
  role: [optional(name), (shop, value) => (shop.role = value)],
  sizes: [fc.nat(4), (shop, value, i, j) => shop.sizes.splice(i, j % 2, value)],
  code: [fc.oneof(fc.nat(9), fc.constant('x')), (shop, value) => (shop.code = value)],
  change: [item, (shop, value, i, j) => Object.assign(pick(itemsOf(shop, i), j) ?? {}, value)],
  insert: [item, (shop, value, i, j) => itemsOf(shop, i).splice(j, 0, { ...value })],
  remove: [fc.nat(1), (shop, _, i, j) => take(itemsOf(shop, i), j)],
  move: [fc.nat(3), (shop, to, i, j) => itemsOf(shop, to).splice(j, 0, ...take(itemsOf(shop, i), j))],
  reverse: [fc.boolean(), (shop, isOuter, i) => (isOuter ? shop.shelf : itemsOf(shop, i)).reverse()],
  shelf: [fc.constantFrom(null, {}), (shop, value, i, j) => shop.shelf.splice(i, j % 2, value && { item: [] })],
  copy: [fc.nat(1), (shop, _, i, j) => shop.shelf.splice(i, 0, structuredClone(pick(shop.shelf, j)))],
  mixed: [part, (shop, value, i, j) => shop.about.content.splice(i, j % 3, value)],
  intoText: [
    fc.nat(3),
    (shop, at, i, j) =>
      shop.about.content.splice(at, 0, ...take(itemsOf(shop, i), j).map((value) => ({ kind: 'item', value }))),
  ],
  tree: [text, (shop, value, i, j) => shop.any[0].children.splice(i, j % 2, value)],
};
const edit = fc.oneof(
  ...Object.entries(EDITS).map(([kind, [value]]) => fc.tuple(fc.constant(kind), value, fc.nat(3), fc.nat(3))),
);
const ORIGINALS = [SHOP, SHOP.replaceAll('\n', '\r\n'), SHOP.replace(/>\s+</g, '><'), SHOP.replace(/\n */g, ' ')];

test('after random edits the result reads back as the edited value, and is stable', async () => {
  const { parseDocument, serializeDocument, updateDocument } = await shopApi();
  const plain = ({ kind, value }) => serializeDocument({ kind, value });
  const property = fc.property(fc.constantFrom(...ORIGINALS), fc.array(edit, { minLength: 1 }), (xml, edits) => {
    const document = parseDocument(xml);
    for (const [kind, ...drawn] of edits) EDITS[kind][1](document.value, ...drawn);
    const result = updateDocument(xml, document);
    const reread = parseDocument(result);
    expect(plain(reread)).toBe(plain(document));
    expect(updateDocument(result, { ...reread, value: document.value })).toBe(result);
    expect(result).toMatch(/<!-- top -->[^]*<!-- not Sundays -->[^]*<!-- end -->/);
  });
  fc.assert(property, { seed: 16, numRuns: Number(process.env.RUNS ?? 600) });
});

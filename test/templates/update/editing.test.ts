import { readdirSync, readFileSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { errorOf, ROOT, XSI } from '../../support/index.js';
import { SHOP, shopApi } from './shop.js';

let api;
beforeAll(async () => {
  api = await shopApi();
});

function edit(xml, change, options?) {
  const document = structuredClone(api.parseDocument(xml, options));
  change(document.value, document);
  return api.updateDocument(xml, document, options);
}

const XSD = 'http://www.w3.org/2001/XMLSchema';
const shop = (content) => `<shop xmlns="urn:shop">${content}</shop>`;
const between = (from, to) => SHOP.slice(SHOP.indexOf(from), SHOP.indexOf(to));
const TEA = between("<s:item sku='A'", "\n\n    <s:item sku='B'");
const BOX = between("<s:item sku='B'", "\n    <s:item sku='C'");
const PLAIN = "<s:item sku='C'/>";
const MUG = between('<item sku="D"', '\n  </shelf>');

test('an unchanged value gives the same text', () => {
  expect(edit(SHOP, () => undefined)).toBe(SHOP);
});

/** A change, and what it replaces in the text. */
const CHANGES = {
  'text beside references': [(v) => (v.name = 'Café & Co <2021>'), ['2020', '&lt;2021&gt;']],
  'a padded number': [(v) => (v.address.zip = 8), [' +007 ', ' 8 ']],
  'an element that was left to its default': [(v) => (v.address.city = 'Ayr'), ['<s:city/>', '<s:city>Ayr</s:city>']],
  CDATA: [(v) => (v.shelf[0].item[0].label = 'a]]>b'), ['Tea <hot>', 'a]]]]><![CDATA[>b']],
  'an attribute, in its own quotes': [(v) => (v.shelf[0].item[2].sku = `"'\n`), ["'C'", `'"&apos;&#10;'`]],
  'an attribute back to its default': [(v) => (v.shelf[0].item[1].unit = 'piece'), ["'box'", "'piece'"]],
  'a new attribute': [(v) => (v.shelf[0].item[2].unit = 'kg'), ["'C'", "'C' unit='kg'"]],
  'a removed attribute': [(v) => delete v.shelf[0].item[1].sku, [" sku='B'", '']],
  'one number of a list': [(v) => (v.sizes[1] = 5), ['2e0', '5']],
  'a union, where padding would become data': [(v) => (v.code = 'x'), [' 12 ', 'x']],
  'a removed element': [(v) => delete v.shelf[0].item[0].stock, ['      <s:stock>01</s:stock>\n', '']],
  'a removed element that shares its line': [(v) => v.shelf[0].item.splice(1, 1), [BOX, '<!-- boxed -->']],
  'an element added to xs:all': [
    (v) => (v.address.street = 'Quay'),
    ['<s:city/>', '<s:street>Quay</s:street>\n    <s:city/>'],
  ],
  'an added item': [
    (v) => v.shelf[0].item.splice(1, 0, new api.Item({ sku: 'N', stock: 4 })),
    [TEA, `${TEA}\n    <s:item sku='N'>\n      <s:stock>4</s:stock>\n    </s:item>`],
  ],
  'an added item beside one on a single line': [
    (v) => v.shelf[1].item.unshift({ label: 'Cup', role: { namespace: 'urn:roles', local: 'toy' } }),
    [MUG, `<item role="r:toy"><label>Cup</label></item>\n    ${MUG}`],
  ],
  'a first child': [
    (v) => v.shelf[2].item.push({ sku: 'E' }),
    ['<s:shelf />', '<s:shelf>\n    <s:item sku="E" />\n  </s:shelf>'],
  ],
  'a reversed list with a changed item': [
    (v) => (v.shelf[0].item.reverse()[2].stock = 9),
    [PLAIN, `<!-- tea -->\n    ${TEA.replace('01', '9')}`],
    [`<!-- tea -->\n    ${TEA}`, PLAIN],
  ],
  'a removed item before a changed one': [
    (v) => (v.shelf[0].item.shift(), (v.shelf[0].item[0].stock = 3)),
    [`    ${TEA}\n`, ''],
    ['>2<', '>3<'],
  ],
  'a removed item, and one like it that is added': [
    (v) => (v.shelf[0].item.shift(), v.shelf[0].item.push({ sku: 'N', stock: 1 })),
    [`    ${TEA}\n`, ''],
    [PLAIN, `${PLAIN}\n    <s:item sku='N'>\n      <s:stock>1</s:stock>\n    </s:item>`],
  ],
  'an item moved to another parent': [
    (v) => v.shelf[0].item.push(v.shelf[1].item.pop()),
    [`    ${MUG}\n`, ''],
    [PLAIN, `${PLAIN}\n    ${MUG.replace('<item', '<item xmlns="urn:shop" xmlns:r="urn:roles"')}`],
  ],
  'another type': [
    (v) => Object.assign(v.shelf[0].item[0], { $type: 'Book', pages: 9 }),
    ['"s:Item"', '"s:Book" pages="9"'],
  ],
  'a name in a new namespace': [
    (v) => (v.role = { namespace: XSD, local: 'int' }),
    ['"urn:roles">owner', `"urn:roles" xmlns:xs="${XSD}">xs:int`],
  ],
  'a name in no namespace': [(v) => (v.role.namespace = ''), [' xmlns="urn:roles">owner', '>owner']],
  nil: [(v) => (v.name = null), ['>Caf&#233; &co; 2020', ' xsi:nil="true">']],
  'mixed content': [
    (v) => v.about.content.splice(1, 2, 'very ', { kind: 'item', value: { stock: 1 } }, ' & later'),
    [
      'Open <!-- not Sundays --><s:b>daily</s:b> &amp; late',
      'Open very <!-- not Sundays --><s:item><s:stock>1</s:stock></s:item> &amp; later',
    ],
  ],
  'a wildcard': [(v) => (v.any[0].children[1].children[0] = '2'), ['>1</x:a>', '>2</x:a>']],
  'the attributes of a wildcard, in their order': [
    (v) => v.any[0].attributes.unshift({ namespace: '', local: 'n', value: '1' }),
    [' x:of', ' n="1" x:of'],
  ],
  'ready-made markup': [
    (v) => v.any.push(api.parseMarkup('<y:b xmlns:y="urn:x" xmlns:z="urn:z"> <c/></y:b>')),
    ['</x:extra>', '</x:extra>\n  <y:b xmlns:y="urn:x" xmlns:z="urn:z"> <c/></y:b>'],
  ],
  schemaLocation: [
    (_, d) => (d.schemaLocation = 'urn:shop s.xsd'),
    [XSI, `${XSI} xsi:schemaLocation="urn:shop s.xsd"`],
  ],
  'a new prefix': [(_, d) => (d.prefixes.n = 'urn:n'), [XSI, `${XSI} xmlns:n="urn:n"`]],
  standalone: [(_, d) => (d.standalone = true), ["'1.0'", "'1.0' standalone='yes'"]],
  'an added instruction': [
    (_, d) => d.instructions.unshift({ target: 'a', data: 'b' }),
    ['<?xml-s', '<?a b?>\n<?xml-s'],
  ],
  'a removed instruction': [(_, d) => delete d.instructions, ['<?xml-stylesheet href="a.xsl"?>\n', '']],
  doctype: [(_, d) => (d.doctype = d.doctype.replace('[', 'SYSTEM "s.dtd" [')), ['[<!', 'SYSTEM "s.dtd" [<!']],
};

test.each(Object.entries(CHANGES))('changes just %s', (_, [change, ...replacements]) => {
  const expected = replacements.reduce((text, [from, to]) => text.replace(from, to), SHOP);
  expect(expected).not.toBe(SHOP);
  expect(edit(SHOP, change)).toBe(expected);
  expect(edit(SHOP.replaceAll('\n', '\r\n'), change)).toBe(expected.replaceAll('\n', '\r\n'));
});

test('adds no lines to a document that has none, and takes another root', () => {
  expect(edit(shop('<name/>'), (v) => v.shelf.push({ item: [{}] }))).toBe(shop('<name/><shelf><item/></shelf>'));
  const count = (_, d) => Object.assign(d, { kind: 'count', value: 1 });
  expect(edit(`<!--a-->${shop('')}`, count)).toBe('<!--a--><count xmlns="urn:shop">1</count>');
});

test('keeps entities that hold markup, unless the change is in one', () => {
  const xml = `<!DOCTYPE shop [<!ENTITY i "<item sku='1'/>">]>${shop('<shelf>&i;<!--&i;-->&i;&i;</shelf>')}`;
  expect(edit(xml, (v) => (v.shelf[0].item[1].sku = '2'))).toBe(xml.replace('-->&i;', "--><item sku='2'/>"));
});

test("keeps XML 1.1's line ends", () => {
  const xml = `<?xml version="1.1"?>${shop('\r\x85<name>a\u2028b</name>\x85')}`;
  expect(edit(xml, (v) => (v.name += '\x01'))).toBe(xml.replace('b<', 'b&#1;<'));
});

describe('bytes', () => {
  const named = (encoding, name) => `<?xml version="1.0" encoding="${encoding}"?>${shop(`<name>${name}</name>`)}`;
  const utf32 = (text) => Buffer.from(Uint32Array.from([...text], (one) => one.codePointAt(0)).buffer);
  test.each([
    ['UTF-8', (text) => Buffer.from(`\uFEFF${text}`), 'é😀', 'é😀€'],
    ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(), 'é😀', 'é😀€'],
    ['UTF-16LE', (text) => Buffer.from(text, 'utf16le'), 'é', 'é€'],
    ['UTF-32', (text) => utf32(`\uFEFF${text}`), 'é😀', 'é😀€'],
    ['ISO-8859-1', (text) => Buffer.from(text, 'latin1'), 'é', 'é&#8364;'],
    // The first of these is one of two codes for its character.
    ['Shift_JIS', (text) => Buffer.from(text, 'latin1'), '\x87\x90\x83\x41', '\x87\x90\x83\x41&#8364;'],
    ['ISO-2022-JP', (text) => Buffer.from(text, 'latin1'), '\x1b$B%"\x1b(B', '\x1b$B%"\x1b(B&#8364;'],
  ])('stay in %s', (encoding, encode, before, after) => {
    const result = edit(encode(named(encoding, before)), (v) => (v.name += '€'));
    expect(Buffer.from(result)).toEqual(encode(named(encoding, after)));
  });
});

describe('a document that drifts', () => {
  const xml = shop('<shelf>\n <item sku="1" new="x"/>\n <new/>\n <item sku="2"/>\n</shelf><name>a<i/>b</name>');
  const change = (v) => (v.shelf[0].item.splice(0, 1), (v.name = 'ac'));

  test.each(['keep', 'skip'])('keeps what is unknown under "%s", and its order', (unknown) => {
    const expected = xml.replace(' <item sku="1" new="x"/>\n', '').replace('b<', 'c<');
    expect(edit(xml, change, { unknown, onIssue() {} })).toBe(expected);
  });

  test('reports its own issues once, and those of the change', () => {
    const bad = shop('<shelf><item><stock>few</stock></item></shelf>');
    const document = api.parseDocument(bad, { onIssue() {} });
    document.value.sizes = ['big'];
    const paths = [];
    const result = api.updateDocument(bad, document, { onIssue: ({ path }) => paths.push(path) });
    expect(result).toBe(bad.replace('</shop>', '<sizes>big</sizes></shop>'));
    expect(paths).toEqual(['/shop/shelf/item/stock', '/shop/sizes']);
  });

  test('gets new elements in the namespace that it has', () => {
    const result = edit('<shop><code>1</code></shop>', (v) => (v.name = 'a'), { ignoreNamespaces: true });
    expect(result).toBe('<shop><name>a</name><code>1</code></shop>');
  });
});

test('refuses an invalid value, and a change that would not read back', () => {
  const error = errorOf(() => edit(SHOP, (v) => (v.address.zip = 0.5)));
  expect(error).toMatchObject({ code: 'invalid-value', path: '/shop/address/zip' });
  expect(errorOf(() => edit(SHOP, (_, d) => delete d.doctype)).message).toMatch(/cannot be made in place.*&co;/);
});

test('a bundle holds it only where it is called', () => {
  const folder = `${ROOT}/templates/update`;
  const sources = readdirSync(folder).map((name) => readFileSync(`${folder}/${name}`, 'utf8'));
  const names = sources.join('').match(/(?<=^(?:export )?(?:class|const|function) )\w+/gm);
  const bundledFor = (name) => {
    const stdin = { contents: `export { ${name} } from './index.js'`, resolveDir: api.outDir };
    const [{ text }] = buildSync({ stdin, bundle: true, format: 'esm', write: false }).outputFiles;
    return names.filter((one) => new RegExp(`^(?:var|function) ${one}\\b`, 'm').test(text));
  };
  expect(bundledFor('parseDocument, serializeDocument')).toEqual([]);
  expect(bundledFor('updateDocument')).toContain('Patcher');
});

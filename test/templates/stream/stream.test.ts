import { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { walkStream } from '../../../templates/stream/walk.js';
import { compile, errorOf, folderWith, runNode, schema, XSI } from '../../support/index.js';
import { compileOrders, item, order, ORDER_XML } from '../../support/orders.js';

const api = await compileOrders();

function* pieces(whole, size) {
  for (let at = 0; at < whole.length; at += size) yield whole.slice(at, at + size);
}

async function collect(iterable) {
  const values = [];
  for await (const value of iterable) values.push(value);
  return values;
}

const itemsOf = (source, options?) => collect(api.streamElements(source, 'items/item', api.readItem, options));

describe('streamElements', () => {
  const tricky =
    '<?xml version="1.0"?>\r\n<!DOCTYPE o:purchaseOrder [<!ENTITY co "A > B"><!ENTITY q "<o:quantity>7</o:quantity>">]>\r\n' +
    '<o:purchaseOrder xmlns:o="urn:example:orders" orderDate="2026-01-02"><!-- <o:item> --><o:items>\r\n' +
    '<o:item partNum="926-AA"><o:productName>&co; é😀<![CDATA[</o:item>]]></o:productName>&q;<o:USPrice>1</o:USPrice></o:item>' +
    '<item xmlns="urn:example:orders" partNum="111-BB"><productName/><quantity>2</quantity><USPrice>2</USPrice></item>' +
    '</o:items></o:purchaseOrder><!-- > -->\n';

  test.each([1, 2, 3, 7, 64, 1e6])('gives the same values from chunks of %i', async (size) => {
    for (const whole of [tricky, Buffer.from(tricky), Buffer.from(`\uFEFF${tricky}`, 'utf16le')]) {
      expect(await itemsOf(pieces(whole, size))).toMatchObject([
        { productName: 'A > B é😀</o:item>', quantity: 7 },
        { productName: '', quantity: 2 },
      ]);
    }
  });

  test('reads a legacy encoding, a Node stream and a web stream', async () => {
    const latin = Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${order(item('Café'))}`, 'latin1');
    for (const source of [Readable.from(pieces(latin, 5)), Readable.toWeb(Readable.from(pieces(latin, 5))), latin]) {
      expect(await itemsOf(source)).toMatchObject([{ productName: 'Café' }]);
    }
  });

  test('matches paths at any depth, from the root, and by wildcard', async () => {
    const count = async (path) => (await collect(api.streamElements(ORDER_XML, path, api.readItem))).length;
    expect(await Promise.all(['item', '/purchaseOrder/items/item', 'items/*', '/items/item'].map(count))).toEqual([
      2, 2, 2, 0,
    ]);
    await expect(count('items//item')).rejects.toThrow('expected local names');
    expect(await collect(api.streamElements(ORDER_XML, '/purchaseOrder', api.readPurchaseOrder))).toEqual([
      api.parsePurchaseOrder(ORDER_XML),
    ]);
  });

  test.each([
    ['a bad value', order(`${item()}\n`.repeat(900) + item('x', 100))],
    ['a wrong end tag in an element', order(`${item()}\r\n`.repeat(900) + item('x</b>'))],
    ['a wrong end tag outside', order(`${item()}\n`.repeat(900)).replace('</items>', '</other>')],
    ['a document that is cut off', order(`${item()}\n`.repeat(900)).slice(0, -50)],
    ['text after the root', `${order(`${item()}\n`.repeat(900))}\n<a/>`],
  ])('places %s where reading the whole document does', async (_, xml) => {
    const { code, line, column, path } = errorOf(() => api.parsePurchaseOrder(xml));
    await expect(itemsOf(pieces(xml, 1000))).rejects.toMatchObject({ name: 'XmlError', code, line, column, path });
  });

  test('places bytes that are not of the encoding', async () => {
    const bytes = Buffer.from(order(`${item()}\n${item('Café')}`), 'latin1');
    await expect(itemsOf(pieces(bytes, 50))).rejects.toMatchObject({ code: 'bad-encoding', line: 2 });
  });

  test('reports each issue once, and keeps unknown content', async () => {
    const issues = [];
    const items = await itemsOf(pieces(order(`${item()}\n${item('x', 1, '<gift/>')}`), 9), {
      onIssue: (issue) => issues.push(issue),
    });
    expect(issues).toMatchObject([{ code: 'unknown-element', path: '/purchaseOrder/items/item[2]/gift', line: 2 }]);
    expect(items[1].$unknown.content[0].node.local).toBe('gift');
  });

  test('releases the source when the loop is left', async () => {
    const source = Readable.from(pieces(order(item().repeat(5000)), 100));
    let isCancelled = false;
    const web = new ReadableStream({
      start: (queue) => queue.enqueue(order(item().repeat(3))),
      cancel: () => void (isCancelled = true),
    });
    for (const stream of [source, web]) {
      for await (const value of api.streamElements(stream, 'item', api.readItem)) if (value) break;
    }
    expect([source.destroyed, isCancelled, web.locked]).toEqual([true, true, false]);
  });

  test('refuses an element beyond the limit', async () => {
    const xml = order(item('x'.repeat(5000)));
    for (const size of [100, 1e6]) {
      await expect(itemsOf(pieces(xml, size), { limits: { streamedElement: 1000 } })).rejects.toThrow(
        'limits.streamedElement',
      );
    }
  });

  test('lets kept values pin no chunk', async () => {
    const { outDir } = api;
    buildSync({ entryPoints: [`${outDir}/index.ts`], bundle: true, format: 'esm', outfile: `${outDir}/index.js` });
    const [head, tail] = order('|').split('|');
    const script = `
      import { readItem, streamElements } from ${JSON.stringify(pathToFileURL(`${outDir}/index.js`))};
      function* source() {
        yield ${JSON.stringify(head)};
        for (let i = 0; i < 2000; i++) yield ${JSON.stringify(item('A name that is long enough to be a slice'))} + ' '.repeat(60000);
        yield ${JSON.stringify(tail)};
      }
      const kept = [];
      for await (const value of streamElements(source(), 'item', readItem)) kept.push(value);
      gc();
      console.log(kept.length, process.memoryUsage().heapUsed < 30e6);`;
    const { stdout } = await runNode(['--expose-gc', 'run.js'], { cwd: folderWith({ 'run.js': script }) });
    expect(stdout).toBe('2000 true\n');
  });
});

test('walkStream visits each node once', async () => {
  const seen = [];
  await walkStream(pieces('<a>x&amp;y<b c=">"/>z</a>', 2), (scanner) => ({
    enter: () => seen.push(scanner.tag.local),
    text: (text) => seen.push(text),
    leave: () => seen.push('/'),
  }));
  expect(seen).toEqual(['a', 'x&y', 'b', '/', 'z', '/']);
});

describe('streamDocument', () => {
  const many = api.parsePurchaseOrder(order(item('Café &amp; tea').repeat(1000))).items.item;

  test.each([{}, { indent: 2 }, { encoding: 'ISO-8859-1' }])(
    'writes what serializeDocument would with %o',
    async (options) => {
      const document = api.parseDocument(ORDER_XML);
      const list = document.value.items.item;
      const chunks = await collect(api.streamDocument(document, list, Readable.from(many), options));
      expect(list).toHaveLength(2);
      list.push(...many);
      expect(chunks.length).toBeGreaterThan(3);
      expect(
        Buffer.concat(chunks.map((chunk) => Buffer.from(chunk))).equals(
          Buffer.from(api.serializeDocument(document, options)),
        ),
      ).toBe(true);
    },
  );

  test('takes items only as fast as chunks are taken, and releases them', async () => {
    const document = api.parseDocument(order(''));
    let [taken, isReleased] = [0, false];
    function* items() {
      try {
        for (;;) yield many[taken++ % 1000];
      } finally {
        isReleased = true;
      }
    }
    const chunks = api.streamDocument(document, document.value.items.item, items());
    await chunks.next();
    await chunks.next();
    await chunks.return();
    expect(taken).toBeLessThan(500);
    expect(isReleased).toBe(true);
  });

  test('names the item that is invalid, and a list that is not in the document', async () => {
    const document = api.parseDocument(order(''));
    const items = [...many, { ...many[0], quantity: 0 }];
    await expect(collect(api.streamDocument(document, document.value.items.item, items))).rejects.toMatchObject({
      path: '/purchaseOrder/items/item[1001]/quantity',
    });
    await expect(collect(api.streamDocument(document, [], many))).rejects.toThrow('no array of a repeated element');
    expect(await collect(api.streamDocument(document, document.value.items.item, []))).toEqual([
      api.serializeDocument(document),
    ]);
  });

  test('declares late namespaces on the item, streams into a choice, and counts', async () => {
    const log = await compile(
      schema(`<xs:element name="log"><xs:complexType><xs:choice>
        <xs:element name="none" type="xs:string"/>
        <xs:element name="n" type="xs:int" nillable="true" minOccurs="2" maxOccurs="3"/>
      </xs:choice></xs:complexType></xs:element>`),
    );
    const write = async (items) => {
      const value = new log.Log();
      return (await collect(log.streamDocument({ kind: 'log', value }, value.n, items, { declaration: false }))).join(
        '',
      );
    };
    expect(log.parseLog(await write([1, null, 3])).n).toEqual([1, null, 3]);
    await expect(write([1])).rejects.toMatchObject({ code: 'missing-element' });
    await expect(write([1, 2, 3, 4])).rejects.toMatchObject({ code: 'too-many' });
  });
});

test('a nil item in a stream is null, and not an object without values', async () => {
  const rows = await compile(
    schema(`<xs:complexType name="Row"><xs:sequence><xs:element name="n" type="xs:int" minOccurs="0"/></xs:sequence></xs:complexType>
      <xs:element name="rows"><xs:complexType><xs:sequence>
        <xs:element name="row" type="Row" nillable="true" maxOccurs="unbounded"/>
      </xs:sequence></xs:complexType></xs:element>`),
  );
  const xml = `<rows ${XSI}><row><n>1</n></row><row xsi:nil="true"/></rows>`;
  expect(await collect(rows.streamElements([xml], 'row', rows.readRow))).toEqual([{ n: 1 }, null]);
});

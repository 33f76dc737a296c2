import { describe, expect, test } from 'vitest';
import { project } from '../../cli/project.js';
import { compile, XSI } from '../../support/index.js';

const SAMPLE =
  '<order id="1"><date>2026-01-02</date><line n="1"><sku>7</sku></line><line n="2"/><note>a <b>b</b></note></order>';
const BARE = { declaration: false };

describe('code that is inferred loosely', async () => {
  const api = await compile({ 'order.xml': SAMPLE }, { inferLoose: true, json: true });

  test('has what the sample shows in typed fields, as strings', () => {
    const order = api.parseOrder(SAMPLE);
    expect(order).toMatchObject({ id: '1', date: '2026-01-02', line: [{ n: '1', sku: '7' }, { n: '2' }] });
    expect(order.$unknown).toBeUndefined();
    expect(api.parseOrder('<order id="x"><line/><new/><date>soon</date></order>')).toMatchObject({
      id: 'x',
      date: 'soon',
      line: [{}],
    });
  });

  test.each([
    '<order/>',
    '<order>\n a <line> </line> <date/></order>',
    '<order rush="1"><new a="1"><x/></new><date zone="z">1<y/>2</date>text<note><i>i</i> <b>b</b></note></order>',
    '<order><line n="1"/><date>1</date><new/><line n="2"><sku>1</sku><sku>2</sku></line><date>2</date><line/></order>',
    `<order ${XSI} xsi:type="Other"><date xsi:nil="true"/><line xsi:nil="true"/></order>`,
  ])('writes %s back as it was', (xml) => {
    expect(api.serializeOrder(structuredClone(api.parseOrder(xml)), BARE)).toBe(xml);
    expect(api.serializeDocument(api.parseDocument(xml), BARE)).toBe(xml);
    expect(api.serializeOrder(api.fromJsonOrder(api.toJsonOrder(api.parseOrder(xml))), BARE)).toBe(xml);
  });

  test('keeps the order through changes', () => {
    const order = api.parseOrder('<order><line n="1"/><note/><line n="2"/></order>');
    order.line.push({ n: '3' });
    order.date = 'd';
    expect(api.serializeOrder(order, BARE)).toBe(
      '<order><line n="1"/><note/><line n="2"/><line n="3"/><date>d</date></order>',
    );
  });

  test('can be told to refuse', () => {
    expect(() => api.parseOrder('<order><new/></order>', { loose: false })).toThrow('<new>');
  });

  test('takes entities as an option, which the error names', async () => {
    const xml = '<!DOCTYPE order SYSTEM "o.dtd" [<!ENTITY own "o">]><order id="&uuml;"><date>&own;&lt2;</date></order>';
    const entities = { uuml: 'ü', own: 'x', lt2: '<&amp;' };
    expect(api.parseOrder(xml, { entities })).toMatchObject({ id: 'ü', date: 'o<&amp;' });
    expect(api.validateDocument(xml, { entities })).toEqual([]);
    expect(() => api.parseOrder(xml)).toThrow('option entities');
    expect(() => api.parseOrder('<order>&constructor;</order>', { entities })).toThrow('not declared');
    const streamed = [];
    for await (const line of api.streamElements(
      [xml.replace('<date>', '<line n="&uuml;"/><date>')],
      'line',
      api.readLine,
      { entities },
    ))
      streamed.push(line.n);
    expect(streamed).toEqual(['ü']);
  });
});

test('the summary of an ordinary inference mentions it', async () => {
  const { run } = project({ 'a.xml': '<a/>' });
  expect((await run('a.xml', '--types-only')).stdout).toContain('--infer-loose');
  expect((await run('a.xml', '--types-only', '--infer-loose')).stdout).not.toContain('--infer-loose');
});

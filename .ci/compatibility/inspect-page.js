/** The page that the installed `inspect --html` writes works in Chromium, by keyboard and by mouse, with no network. */
import assert from 'node:assert/strict';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { chromiumPath, OFFLINE_FLAGS } from './chromium.js';
import { consumer, ORDER_SCHEMA, SAMPLES, writeFiles, xsdTs } from './support.js';

const MARKUP = '</script><!-- <img src="x.png"><b>bold</b> &amp;';
const ESCAPED = MARKUP.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

const MARKUP_SCHEMA = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:element name="größe">
    <xs:annotation><xs:documentation>${ESCAPED}</xs:documentation></xs:annotation>
    <xs:simpleType><xs:restriction base="xs:string"><xs:enumeration value='${ESCAPED}'/></xs:restriction></xs:simpleType>
  </xs:element>
</xs:schema>`;

const selected = (page) => page.locator('[role=treeitem][aria-selected=true] > .row > .box').innerText();
const details = (page) => page.locator('#details').innerText();
const node = (page, name) => page.locator('#tree').getByText(name, { exact: true });

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
  return selected(page);
}

async function checkKeyboard(page) {
  assert.equal(await page.title(), 'purchase-order.xsd');
  assert.match(await details(page), /What a customer has ordered/);
  assert.equal(await node(page, 'item').count(), 0);
  assert.equal(await press(page, 'End'), 'items');
  assert.equal(await press(page, 'ArrowRight', 'ArrowRight', 'Enter', 'ArrowDown'), '@partNum');
  assert.match(await details(page), /pattern\s+\\d\{3\}/);
  assert.equal(new URL(page.url()).hash, '#purchaseOrder/items/item/@partNum');

  for (const expected of ['/purchaseOrder/items/item/@partNum', 'purchaseOrder.items.item[0]?.partNum']) {
    await press(page, 'Tab', 'Enter');
    await page.locator('button:focus', { hasText: 'Copied' }).waitFor();
    assert.equal(await page.evaluate('navigator.clipboard.readText()'), expected);
  }

  assert.equal(await press(page, '/', 'Escape', 'ArrowLeft', 'ArrowLeft'), 'item');
  assert.equal(await node(page, '@partNum').isVisible(), false);
  assert.equal(await press(page, 'ArrowUp', 'ArrowUp'), 'comment');
  assert.equal(await press(page, 'Home'), 'purchaseOrder');
}

async function checkSearch(page) {
  const search = async (words) => {
    await page.keyboard.press('/');
    await page.keyboard.type(words);
  };
  await search('usprice');
  assert.equal(await press(page, 'Enter'), 'USPrice');
  await search('comment');
  await press(page, 'ArrowDown', 'Enter');
  assert.equal(new URL(page.url()).hash, '#purchaseOrder/items/item/comment');
  await page.goBack();
  await page.getByRole('heading', { name: 'USPrice' }).waitFor();
  await search('customer ordered');
  await page.getByRole('option').click();
  assert.equal(await selected(page), 'purchaseOrder');
  await search('nothing like it');
  assert.equal(await page.getByRole('status').innerText(), 'No matches');
}

async function checkDiagram(page) {
  assert.equal(await selected(page), 'vatNumber');
  assert.match(await details(page), /\(invoice\.buyer as Company\)\.vatNumber/);
  await node(page, 'payment').click();
  assert.equal(await page.locator('li:has(> .row > .choice) .element').count(), 2);
  await node(page, 'payment').click();
  assert.equal(await node(page, 'iban').isVisible(), false);
  const borderOf = (name) => node(page, name).evaluate((box) => globalThis.getComputedStyle(box).borderStyle);
  assert.deepEqual([await borderOf('note'), await borderOf('line')], ['dashed', 'solid']);
  assert.equal(await page.getByRole('treeitem', { name: 'line, 1..*, Line' }).count(), 1);

  await page.goto(page.url().replace(/#.*/, '#invoice/buyer/gone'));
  await page.getByText('"gone", which is not here').waitFor();
  assert.equal(await selected(page), 'buyer');
}

async function checkMarkup(page) {
  assert.equal(await page.locator('.documentation').innerText(), MARKUP);
  assert.equal(await page.locator('.values dt').innerText(), MARKUP);
  await page.getByRole('combobox').fill('<img');
  assert.equal(await page.locator('.excerpt').innerText(), MARKUP);
  assert.equal(await page.locator('img, b, .notice').count(), 0);
}

export async function checkInspectPage() {
  const folder = path.join(consumer(), 'pages');
  writeFiles(folder, { 'markup.xsd': MARKUP_SCHEMA });
  const pageOf = (schema, name) => {
    xsdTs(folder, 'inspect', schema, '--html', name);
    return pathToFileURL(path.join(folder, name)).href;
  };
  const orders = pageOf(ORDER_SCHEMA, 'orders.html');
  const visits = [
    [checkKeyboard, orders],
    [checkSearch, orders],
    [
      checkDiagram,
      `${pageOf(path.join(SAMPLES, 'invoice/invoice.xsd'), 'invoice.html')}#invoice/buyer/~Company/vatNumber`,
    ],
    [checkMarkup, `${pageOf('markup.xsd', 'markup.html')}#größe`],
  ];

  const browser = await chromium.launch({ executablePath: chromiumPath(), args: OFFLINE_FLAGS });
  try {
    for (const [check, url] of visits) {
      const page = await browser.newPage({ offline: true, permissions: ['clipboard-read', 'clipboard-write'] });
      const faults = [];
      page.on('pageerror', (error) => faults.push(error.message));
      page.on('console', (message) => faults.push(message.text()));
      page.on('request', (request) => request.isNavigationRequest() || faults.push(request.url()));
      await page.goto(url);
      await check(page);
      assert.deepEqual(faults, []);
    }
  } finally {
    await browser.close();
  }
}

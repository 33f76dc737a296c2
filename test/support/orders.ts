import { readFileSync } from 'node:fs';
import path from 'node:path';
import { compile, ROOT } from './index.js';

const SAMPLE = path.join(ROOT, 'samples/purchase-order');

export const ORDER_XML = readFileSync(path.join(SAMPLE, 'purchase-order.xml'), 'utf8');

export function compileOrders(options = {}) {
  return compile(readFileSync(path.join(SAMPLE, 'purchase-order.xsd'), 'utf8'), options);
}

export const ADDRESS = '<shipTo><name>N</name><street>S</street><city>C</city><zip>1</zip></shipTo>';

export function item(name = 'Lamp', quantity = 1, more = '') {
  return `<item partNum="926-AA"><productName>${name}</productName><quantity>${quantity}</quantity><USPrice>9.90</USPrice>${more}</item>`;
}

export function order(items = item(), head = ADDRESS) {
  return `<purchaseOrder xmlns="urn:example:orders" orderDate="2026-01-02">${head}<items>${items}</items></purchaseOrder>`;
}

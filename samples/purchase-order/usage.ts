import { readFileSync } from 'node:fs';
import { Item, parsePurchaseOrder, serializePurchaseOrder } from './generated/index.js';

const order = parsePurchaseOrder(readFileSync('purchase-order.xml'));
order.items.item.push(new Item({ partNum: '926-AA', productName: 'Lamp', quantity: 1, usPrice: '39.90' }));
console.log(serializePurchaseOrder(order, { indent: 2 }));

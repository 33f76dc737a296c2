import { parseInvoice, serializeInvoice, type Input, type Line } from './generated/index.js';

function line(description: string, price: string, quantity?: number): Input<Line> {
  return { description, price: { value: price }, quantity };
}

// One literal. The fixed version, the defaults and the empty lists are left out.
const xml = serializeInvoice(
  {
    number: '2026-0042',
    issued: '2026-03-09',
    buyer: { $type: 'Company', name: 'Café Nord', vatNumber: 'DE123456789' },
    payment: { iban: 'DE02120300000000202051' },
    line: [line('Espresso cup', '3.10', 24), line('Delivery', '9.00')],
  },
  { indent: 2 },
);
console.log(xml);

const { buyer } = parseInvoice(xml);
if (buyer.$type === 'Company') console.log(buyer.vatNumber);

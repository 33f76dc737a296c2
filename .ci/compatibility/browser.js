/** A Vite build reads and writes a document in Chromium, under a policy that forbids eval. */
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import path from 'node:path';
import { promisify } from 'node:util';
import { build } from 'vite';
import { chromiumPath, OFFLINE_FLAGS } from './chromium.js';
import { consumer, newFolder, ORDER_SCHEMA, ORDER_XML, writeFiles, xsdTs } from './support.js';

const POLICY = "default-src 'none'; script-src 'self'";

const PAGE = '<!doctype html><meta charset="utf-8"><body><script type="module" src="./main.ts"></script></body>';

const MAIN = `
import * as copied from './copied/index.js';
import * as shared from './shared/index.js';

function roundTrip({ Item, parsePurchaseOrder, serializePurchaseOrder, validateDocument }: typeof copied) {
  const order = parsePurchaseOrder(new TextEncoder().encode(${JSON.stringify(ORDER_XML)}));
  order.items.item.push(new Item({ partNum: '926-AA', productName: 'Lamp', quantity: 1, usPrice: '39.90' }));
  const xml = serializePurchaseOrder(order);
  const again = parsePurchaseOrder(serializePurchaseOrder(order, { encoding: 'ISO-8859-1' }));
  return {
    name: again.shipTo.name,
    products: again.items.item.map((item) => item.productName),
    issues: [xml, xml.replace('926-AA', '926')].map((text) => validateDocument(text).length),
  };
}

function isEvalRefused() {
  try {
    return !new Function('return true')();
  } catch (error) {
    return error instanceof EvalError;
  }
}

const result = { copied: roundTrip(copied), shared: roundTrip(shared), isEvalRefused: isEvalRefused() };
document.body.textContent = encodeURIComponent(JSON.stringify(result));
`;

async function serve(folder) {
  const server = createServer(async ({ url }, response) => {
    const file = path.join(folder, url === '/' ? 'index.html' : path.posix.normalize(url));
    const body = await readFile(file).catch(() => undefined);
    const type = file.endsWith('.js') ? 'text/javascript' : 'text/html';
    response.writeHead(body ? 200 : 404, { 'content-type': type, 'content-security-policy': POLICY }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

function loadPage(url) {
  const flags = [
    '--headless',
    '--disable-gpu',
    '--dump-dom',
    '--enable-logging=stderr',
    `--user-data-dir=${newFolder('profile')}`,
    ...OFFLINE_FLAGS,
    // Chromium supports root, which CI containers run as, only with this flag.
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ];
  return promisify(execFile)(chromiumPath(), [...flags, url], { timeout: 300_000 });
}

export async function checkBrowser() {
  const root = path.join(consumer(), 'browser');
  writeFiles(root, { 'index.html': PAGE, 'main.ts': MAIN });
  for (const [outDir, runtime] of Object.entries({ copied: 'copy', shared: 'package' }))
    xsdTs(root, ORDER_SCHEMA, '-o', outDir, '--runtime', runtime, '--no-format', '--no-config');
  await build({ root, configFile: false, logLevel: 'warn' });

  const server = await serve(path.join(root, 'dist'));
  const { stdout, stderr } = await loadPage(`http://127.0.0.1:${server.address().port}/`).finally(() => server.close());
  const shown = /<body>(%7B[^<\s]*)/.exec(stdout)?.[1];
  assert.ok(shown, `The page gave no result:\n${stdout}\n${stderr}`);
  const expected = { name: 'Café Nord & Co.', products: ['Kettle', 'Espresso cup', 'Lamp'], issues: [0, 1] };
  assert.deepEqual(JSON.parse(decodeURIComponent(shown)), { copied: expected, shared: expected, isEvalRefused: true });
}

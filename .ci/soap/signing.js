import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { transformSync } from 'esbuild';
import { ROOT, run, writeFiles } from '../compatibility/support.js';
import { certificate, checkTypes, HERE, listen, parcelClients, TRACKED } from './support.js';

/** Runs the recipe as the manual has it, and lets the JDK judge what it sends. */
export async function checkSigning() {
  const { ParcelClient, folder } = await parcelClients();
  const [, recipe] = /^## Signing$.*?^```ts\n(.*?)^```/ms.exec(readFileSync(path.join(ROOT, 'docs/soap.md'), 'utf8'));
  writeFiles(folder, { 'sign.ts': recipe, 'sign.js': transformSync(recipe, { loader: 'ts' }).code });
  checkTypes(folder, 'sign.ts');
  const { signWith } = await import(pathToFileURL(path.join(folder, 'sign.js')));

  const sent = [];
  const server = createServer(async (request, response) => {
    sent.push(await text(request));
    response.end(TRACKED);
  });
  const { cert, key } = certificate('signer');
  const client = new ParcelClient({ endpoint: `http://${await listen(server)}/`, onRequest: signWith(cert, key) });
  await client.track({ number: 'NL123456' });
  await client.track({ number: 'NL123456' }, { addressing: true, soapHeaders: { account: { id: 'a & é' } } });
  const files = {
    'plain.xml': sent[0],
    'headers.xml': sent[1],
    'changed.xml': sent[0].replace('NL123456', 'NL654321'),
  };
  writeFiles(folder, files);
  const verdicts = run(folder, 'java', path.join(HERE, 'Verify.java'), ...Object.keys(files));
  assert.equal(verdicts, 'true Timestamp Body\ntrue Timestamp Body\nfalse Timestamp Body\n');
}

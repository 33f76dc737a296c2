import { readFileSync } from 'node:fs';
import path from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { Diagnostics } from '../../../src/common/diagnostics.js';
import { vendor } from '../../../src/load/download/copy.js';
import { proxyFor } from '../../../src/load/download/proxy.js';
import { generate } from '../../../src/index.js';
import { folderWith, schema } from '../../support/index.js';
import { serve } from './server.js';

afterEach(() => vi.unstubAllEnvs());

const TEXT = `<?xml version="1.0" encoding="ISO-8859-1"?>${schema('<xs:element name="Größe"/>')}`;

async function vendored(url) {
  const outDir = path.join(folderWith(), 'vendor');
  const { manifest } = await vendor({ inputs: [url], outDir }, new Diagnostics());
  return readFileSync(path.join(outDir, manifest.inputs[0]));
}

test('the charset of the answer outranks the declaration, and the copy says so', async () => {
  const answer = (charset, body) => (_, response) =>
    response.setHeader('content-type', `text/xml; charset=${charset}`).end(body);
  const latin1 = Buffer.from(TEXT, 'latin1');
  const { url } = await serve({ '/a.xsd': answer('"utf-8"', TEXT), '/b.xsd': answer('utf-8', latin1) });
  expect(String(await vendored(`${url}/a.xsd`))).toBe(TEXT.replace('ISO-8859-1', 'UTF-8'));
  expect(await vendored(`${url}/b.xsd`)).toEqual(latin1);
});

test('a download goes through the proxy, but not one from this machine', async () => {
  const [proxy, local] = [await serve({ '*': schema('') }), await serve({ '*': schema('') })];
  for (const name of ['no_proxy', 'NO_PROXY']) vi.stubEnv(name, '');
  vi.stubEnv('http_proxy', proxy.url.replace('//', '//ann:secret@'));
  await vendored(`${local.url}/a.xsd`);
  await vendored('http://schemas.invalid/a.xsd');
  expect(proxy.requests).toMatchObject([
    { url: 'http://schemas.invalid/a.xsd', headers: { 'proxy-authorization': `Basic ${btoa('ann:secret')}` } },
  ]);
});

test('an import of a URL that cannot be downloaded is held untyped, with the cause', async () => {
  const body = '<xs:import namespace="urn:b" schemaLocation="b.xsd"/><xs:element name="a" type="b:T"/>';
  const { url } = await serve({ '/a.xsd': schema(body, 'xmlns:b="urn:b"') });
  const { warnings } = await generate({
    inputs: [`${url}/a.xsd`],
    outDir: folderWith(),
    typesOnly: true,
    format: false,
  });
  expect(warnings).toMatchObject([
    { file: `${url}/a.xsd`, message: expect.stringContaining('untyped'), hint: expect.stringContaining('404') },
  ]);
});

test.each([
  ['https://a.test/', '', 'http://secure:1'],
  ['http://a.test/', 'b.test, a.test:81 xa.test', 'http://plain:2'],
  ['http://www.a.test/', 'b.test,.A.test', undefined],
  ['https://a.test/', 'a.test:443', undefined],
  ['http://a.test/', '*', undefined],
  ['http://10.1.2.3/', '10.0.0.0/8', undefined],
  ['http://localhost:8/', '', undefined],
  ['http://[::1]/', '', undefined],
  ['http://127.9.9.9/', '', undefined],
])('the proxy for %s with NO_PROXY="%s" is %s', (url, NO_PROXY, proxy) => {
  expect(proxyFor(new URL(url), { HTTPS_PROXY: 'secure:1', HTTP_PROXY: 'http://plain:2', NO_PROXY })).toBe(proxy);
});

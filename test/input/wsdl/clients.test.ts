import { cpSync, existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { runCli, runNode, typeErrors } from '../../support/index.js';
import {
  ANSWER,
  answering,
  ASK,
  compileParcels,
  compileWsdl,
  envelope,
  fault,
  NUMBER,
  rejectionOf,
  SAMPLE,
  shop,
  TEXT_ELEMENTS,
  tracked,
  types,
} from './support.js';

const methodsOf = (Client) => Object.getOwnPropertyNames(Client.prototype).slice(1);
const sourceOf = ({ outDir }) => readFileSync(path.join(outDir, 'clients.ts'), 'utf8');

test('requests, results, headers, faults and fakes are typed', async () => {
  const { outDir } = await compileParcels();
  const usage = `
    import { ParcelClient, ParcelSoap12Client, SoapFault, type ParcelApi, type Status } from './generated/index.js';
    const clients: ParcelApi[] = [new ParcelClient({ soapHeaders: { account: { id: 'a' } }, fetch }), new ParcelSoap12Client()];
    const client = clients[0]!;
    const number = 'NL123456';
    export const status: Status = (await client.track({ number })).status;
    await client.reportDamage({ number });
    await client.track({ number }, { onSoapHeaders: ({ quota }) => quota?.remaining.toFixed() });
    // @ts-expect-error
    await client.track({ number: 1 });
    // @ts-expect-error
    await client.getLabel({ number }, { soapHeaders: { account: { id: 'a' } } });
    // @ts-expect-error
    await client.track({ number }, { soapHeaders: { account: { id: 1 } } });
    export function explain(error: unknown): string | undefined {
      // @ts-expect-error
      if (ParcelClient.isFault(error, 'getLabel')) return error.detail?.value;
      return undefined;
    }
    export const numberIn = (error: unknown): string | undefined => ParcelClient.isFault(error) ? error.detail?.value.number : '';
    export const fake: ParcelApi = {
      track: async (request) => { throw new SoapFault({ code: { namespace: '', local: 'Client' }, reason: request.number }); },
      getLabel: async () => ({ pdf: new Uint8Array() }),
      reportDamage: async () => {},
    };`;
  expect(await typeErrors(outDir, usage)).toEqual([]);
});

test("each port has its class, with the WSDL's address and documentation", async () => {
  const api = await compileParcels();
  const { fetch, requests } = answering(envelope(tracked()));
  await new api.ParcelClient({ fetch }).track(NUMBER);
  await new api.ParcelSoap12Client({ fetch }).track(NUMBER);
  expect(requests.map(({ url }) => url)).toEqual(['https://parcels.example/soap', 'https://parcels.example/soap12']);
  expect(sourceOf(api)).toMatch(/\* Follows parcels from the counter to the door\.[^/]*\/\nexport interface ParcelApi/);
  expect(sourceOf(api)).toMatch(/\* Tells where a parcel is[^/]*\/\n\s+track\(/);
  expect(sourceOf(api)).toMatch(/\* A carrier's public service\.[^/]*\/\nexport class ParcelClient/);
});

test('ports of one name are told apart by their services, and a binding needs no port', async () => {
  const plain = (name) => shop({ ask: ASK }, { name }).replace(`port name="${name}Port"`, 'port name="Main"');
  const api = await compileWsdl(
    types(TEXT_ELEMENTS) +
      plain('East') +
      plain('West').replace('https://shop.example/', 'REPLACE_ME') +
      shop({ ask: ASK }, { name: 'Lone' }).replace(/<service.*/, '') +
      shop({ ask: ASK }).replace('port name="ShopPort"', 'port name="Soap"'),
  );
  expect(Object.keys(api).filter((name) => name.endsWith('Client'))).toEqual([
    'EastMainClient',
    'LoneClient',
    'ShopSoapClient',
    'WestMainClient',
  ]);
  const { fetch } = answering(ANSWER);
  for (const Client of [api.LoneClient, api.WestMainClient]) {
    expect((await rejectionOf(new Client({ fetch }).ask('x'))).message).toContain('set the option endpoint');
    expect(await new Client({ fetch, endpoint: 'http://127.0.0.1/' }).ask('x')).toBe(42);
  }
});

test("the WSDL's names and text cannot displace or become code", async () => {
  const taken = ['SoapFault', 'ShopClient', 'Promise', 'Pick', 'URL', 'K'].map(
    (name) => `<xs:element name="${name}"><xs:complexType/></xs:element>`,
  );
  const hostile = {
    input: ['name="p" element="t:Promise"'],
    output: ['name="p" element="t:SoapFault"'],
    action: `a'&quot;&#10;ü\${x}`,
    inOperation: '<documentation>*/ throw 1; /*</documentation>',
  };
  const operations = { then: hostile, constructor: ASK, delete: ASK, isFault: ASK, 'get-it': ASK, GetIt: ASK };
  const api = await compileWsdl(types(TEXT_ELEMENTS + taken.join('')) + shop(operations));
  expect(methodsOf(api.ShopPortClient)).toEqual(['then_', 'constructor_', 'delete', 'isFault', 'getIt', 'getIt2']);
  const { fetch, requests } = answering(envelope(fault()));
  expect(await rejectionOf(new api.ShopPortClient({ fetch }).then_())).toBeInstanceOf(api.XsSoapFault);
  expect(requests[0].headers.SOAPAction).toBe(`"a'%22%0A%C3%BC\${x}"`);
  expect(await typeErrors(api.outDir)).toEqual([]);
});

test('operations selects methods, and the types that they need', async () => {
  const api = await compileParcels({ operations: ['Track', 'reportDamage'] });
  expect(methodsOf(api.ParcelClient)).toEqual(['track', 'reportDamage']);
  expect([api.Scan, api.Quota, api.UnknownParcel].map((it) => typeof it)).toEqual(['function', 'function', 'function']);
  expect(api.GetLabelResponse).toBeUndefined();
  expect((await new api.ParcelClient({ fetch: answering(envelope(tracked())).fetch }).track(NUMBER)).status).toBe(
    'delivered',
  );

  const { diagnostics } = await rejectionOf(compileParcels({ operations: ['label'] }));
  expect(diagnostics).toMatchObject([
    { message: 'The WSDL binds no operation "label"', hint: 'Did you mean GetLabel?' },
  ]);
});

test('elements keeps the methods whose messages it reaches', async () => {
  expect(methodsOf((await compileParcels({ elements: ['ReportDamage', 'Track'] })).ParcelClient)).toEqual([
    'reportDamage',
  ]);
});

test('interfaces gives plain results, and naming keeps the names', async () => {
  const api = await compileParcels({ interfaces: true, naming: 'preserve' });
  const result = await new api.ParcelClient({ fetch: answering(envelope(tracked())).fetch }).Track(NUMBER);
  expect(result).toStrictEqual({ status: 'delivered', scan: [] });
  expect(await typeErrors(api.outDir)).toEqual([]);
});

test('typesOnly gives the interfaces and no code', async () => {
  const { outDir, ParcelClient } = await compileParcels({ typesOnly: true });
  expect([ParcelClient, existsSync(path.join(outDir, 'runtime/soap'))]).toEqual([undefined, false]);
  const usage = `import type { ParcelApi } from './generated/index.js';
    export const label = async (api: ParcelApi): Promise<Uint8Array> => (await api.getLabel({ number: '' })).pdf;`;
  expect(await typeErrors(outDir, usage)).toEqual([]);
});

test('the executable takes --operation, and the sample runs', async () => {
  const folder = path.dirname((await compileParcels()).outDir);
  const run = await runCli(['parcels.wsdl', '--operation', 'Track', '-o', 'sample/generated', '--no-format'], {
    cwd: folder,
  });
  expect(run.stdout + run.stderr).toContain('ParcelClient');
  expect(sourceOf({ outDir: path.join(folder, 'sample/generated') })).not.toContain('getLabel');
  for (const name of ['usage.ts', 'stand-in.ts']) cpSync(path.join(SAMPLE, name), path.join(folder, 'sample', name));
  const outfile = path.join(folder, 'usage.js');
  buildSync({
    entryPoints: [path.join(folder, 'sample/usage.ts')],
    bundle: true,
    platform: 'node',
    format: 'esm',
    outfile,
  });
  expect((await runNode([outfile])).stdout).toBe(
    '99 calls left today\nin-transit, last seen in Utrecht\nNo such parcel: XX000000\n',
  );
});

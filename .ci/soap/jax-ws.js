import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import path from 'node:path';
import { newFolder, run } from '../compatibility/support.js';
import { clientsOf, HERE, startServer } from './support.js';

const JARS = `jaxws-rt jaxws-api jws-api jaxb-api jaxb-runtime jaxb-core txw2 istack-commons-runtime javax.activation
  geronimo-annotation-1.3-spec saaj-impl saaj-api stax-ex streambuffer mimepull metro-policy gmbal glassfish-management-api`;

const LARGE = 100_000_000;
const MOST_MEGABYTES = 350;

/** Makes one call in a process of its own, and gives that one's peak memory in MB. */
function peakOf(bundle, endpoint, expression) {
  const script = `const client = new (await import(process.argv[1])).FilesClient({ endpoint: process.argv[2] });
    if (${expression} !== ${LARGE}) throw new Error('The length is wrong');
    console.log(process.resourceUsage().maxRSS / 1000);`;
  return Math.round(run(HERE, process.execPath, '--input-type=module', '-e', script, bundle, endpoint));
}

export async function checkJaxWs() {
  const classes = newFolder('classes');
  const classPath = [classes, ...JARS.split(/\s+/).map((name) => `/usr/share/java/${name}.jar`)].join(':');
  run(HERE, 'javac', '-cp', classPath, '-d', classes, path.join(HERE, 'Files.java'));
  const origin = await startServer('java', [
    '--add-opens',
    'java.base/java.lang=ALL-UNNAMED',
    '-Xmx1g',
    '-cp',
    classPath,
    'Files',
  ]);
  for (const version of ['1.1', '1.2']) {
    const endpoint = `${origin}/${version}`;
    // Saved as from a browser, since the schema imports from hosts outside.
    const saved = async (query) => (await globalThis.fetch(`${endpoint}?${query}`)).text();
    const { FilesClient, bundle } = await clientsOf({
      'files.wsdl': await saved('wsdl'),
      'saved.xml': await saved('xsd=1'),
    });
    const client = new FilesClient({ endpoint });
    const data = new Uint8Array(randomBytes(300_000));

    assert.deepEqual((await client.echo({ data })).data, data);
    assert.match(await client.describe({ data }), /^300000 multipart\/related/);
    assert.match(await client.describe({ data }, { mtom: false }), /^300000 \w+\/\S*xml/);
    for (const mtom of [true, false])
      assert.deepEqual((await client.echo({ enclosure: data }, { mtom })).enclosure, data);
    if (version === '1.2') continue;

    const sending = peakOf(
      bundle,
      endpoint,
      `parseInt(await client.describe({ data: new Uint8Array(${LARGE}).fill(7) }))`,
    );
    const receiving = peakOf(bundle, endpoint, `(await client.make(${LARGE})).data.length`);
    console.log(`An attachment of 100 MB peaks at ${sending} MB when sent, and ${receiving} MB when received`);
    assert.ok(Math.max(sending, receiving) < MOST_MEGABYTES);
  }
}

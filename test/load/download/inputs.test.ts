import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Diagnostics } from '../../../src/common/diagnostics.js';
import { load } from '../../../src/pipeline.js';
import { isUrl, withDownloadedInputs } from '../../../src/load/download/inputs.js';
import { schema } from '../../support/index.js';
import { serve } from './server.js';

test('only http and https count as URLs', () => {
  expect(['http://a/b', 'HTTPS://a', 'C:\\a.xsd', 'http.xsd', 'file:///a'].filter(isUrl)).toEqual([
    'http://a/b',
    'HTTPS://a',
  ]);
});

test('options with no URL are passed on as they are', async () => {
  const options = { inputs: ['a.xsd'] };
  expect(await withDownloadedInputs(options, async (given) => given)).toBe(options);
});

test('URLs are files while the job runs, and gone afterwards', async () => {
  const { url } = await serve({ '/a.xsd': schema('') });
  const options = await withDownloadedInputs({ inputs: ['mine.xsd', `${url}/a.xsd`], strict: true }, async (given) => {
    expect(readFileSync(given.inputs[1], 'utf8')).toBe(schema(''));
    expect(readFileSync(given.catalog[0], 'utf8')).toContain(`${url}/a.xsd`);
    return given;
  });
  expect(options).toMatchObject({ inputs: ['mine.xsd', expect.stringMatching(/a\.xsd$/)], strict: true });
  expect(existsSync(options.inputs[1])).toBe(false);
});

test('a fault in a downloaded file is reported at its URL', async () => {
  const { url } = await serve({
    '/a.xsd': schema('<xs:include schemaLocation="b.xsd"/>'),
    '/b.xsd': schema('\n<xs:element name="b" type="Missing"/>'),
  });
  const loading = withDownloadedInputs({ inputs: [`${url}/a.xsd`] }, (options) => load(options, new Diagnostics()));
  await expect(loading).rejects.toMatchObject({ diagnostics: [{ file: `${url}/b.xsd`, line: 2 }] });
});

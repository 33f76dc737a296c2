import path from 'node:path';
import { expect, test } from 'vitest';
import { defaultOutDir } from '../src/config/paths.js';
import { generate } from '../src/index.js';
import { project } from './cli/project.js';

test('generate() says what it wrote, and checks with `check`', async () => {
  const app = project();
  const options = { inputs: [app.at('order.xsd')], outDir: app.at('out'), format: false, catalog: undefined };
  const first = await generate(options);
  expect(first).toEqual({ outDir: app.at('out'), files: first.files, written: first.files, removed: [], warnings: [] });
  expect(app.list('out')).toEqual(['.xsd-ts-files', ...first.files].sort());
  expect((await generate({ ...options, check: true })).written).toEqual([]);
  await expect(generate({ ...options, check: true, interfaces: true })).rejects.toMatchObject({
    name: 'GenerateError',
  });
  expect((await generate({ ...options, typesOnly: true })).removed).toContain('documents.ts');
});

test.each([
  [undefined, 'Found undefined for the options, expected an object'],
  [{}, 'The key "inputs" is missing from the options'],
  [{ inputs: 'a.xsd' }, 'Found "a.xsd" for inputs, expected an array'],
  [{ inputs: ['a.xsd'], outdir: 'x' }, 'Unknown key "outdir" in the options'],
  [{ inputs: ['a.xsd'], constructor: 1 }, 'Unknown key "constructor" in the options'],
  [{ inputs: ['a.xsd'], module: 'cjs' }, 'The option "module" needs "emit" to be js'],
])('generate(%j) is refused', async (options, message) => {
  await expect(generate(options)).rejects.toMatchObject({ name: 'GenerateError', message });
});

test.each([
  ['schemas/UBL-Invoice-2.1.xsd', 'UBL-Invoice-2.1'],
  ['schemas/', 'schemas'],
  ['schemas/**/*.xsd', 'schemas'],
  ['schemas-2.1/*.xsd', 'schemas-2.1'],
  ['https://example.com/Rates.asmx?WSDL', 'Rates'],
  ['https://example.com/', 'example.com'],
])('the output of %s goes to generated/%s', (input, name) => {
  expect(defaultOutDir([input])).toBe(path.join('generated', name));
});

import { readFileSync } from 'node:fs';
import path from 'node:path';
import Ajv from 'ajv';
import * as prettier from 'prettier';
import { expect, test } from 'vitest';
import { readConfig } from '../../src/config/config-file.js';
import { configJsonSchema } from '../../src/config/json-schema.js';
import { OPTIONS } from '../../src/config/options.js';
import { Diagnostics } from '../../src/common/diagnostics.js';
import { project } from '../cli/project.js';
import { ROOT } from '../support/index.js';

test('config.schema.json is current; vitest --update rewrites it', async () => {
  const filepath = path.join(ROOT, 'config.schema.json');
  const options = { ...(await prettier.resolveConfig(filepath)), filepath };
  await expect(await prettier.format(JSON.stringify(configJsonSchema()), options)).toMatchFileSnapshot(filepath);
});

test('docs/cli.md lists every option', () => {
  const page = readFileSync(path.join(ROOT, 'docs/cli.md'), 'utf8');
  for (const [key, { flag = '' }] of Object.entries(OPTIONS)) {
    expect(page).toContain(`\`${key}\``);
    expect(page).toContain(/--[\w-]+/.exec(flag)?.[0] ?? '');
  }
});

const convert = { module: 'm', type: 'T', parse: 'p', format: 'f' };

test.each([
  [true, { inputs: ['a.xsd'], catalog: 'c.xml', emit: 'js' }],
  [true, { $schema: 'x', catalog: ['c.xml'], targets: [{ inputs: ['a'], overrides: { types: { T: { convert } } } }] }],
  [true, { overrides: { types: { T: { fields: { a: { deprecated: true }, b: { deprecated: 'Use a' } } } } } }],
  [false, { input: ['a.xsd'] }],
  [false, { targets: [{ outDir: 'x' }] }],
  [false, { targets: [], inputs: ['a'] }],
  [false, { runtime: true }],
  [false, { outDir: '' }],
  [false, { overrides: { types: { T: { convert: { module: 'm' } } } } }],
])('the JSON Schema and the reader both say %s of %j', (isValid, config) => {
  expect(new Ajv().validate(configJsonSchema(), config)).toBe(isValid);
  expect(readConfig(project({ 'c.json': config }).at('c.json'), new Diagnostics()) !== undefined).toBe(isValid);
});

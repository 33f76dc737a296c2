import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { generate } from '../../../src/index.js';
import { compile, folderWith, loadModule } from '../../support/index.js';

/** Generates from model.ts and loads the output, with the model's own exports and the saved schemas beside it. */
export async function compileModel(source, options = {}) {
  const folder = folderWith(typeof source === 'string' ? { 'model.ts': source } : source);
  const outDir = path.join(folder, 'generated');
  const { warnings } = await generate({ format: false, ...options, inputs: [path.join(folder, 'model.ts')], outDir });
  const entry = path.join(folder, 'entry.ts');
  writeFileSync(entry, `export * from './generated/index.js'; export * as own from './model.js';`);
  const names = ['model.xsd', ...readdirSync(outDir).filter((name) => name.endsWith('.xsd'))];
  const schemas = Object.fromEntries(names.map((name) => [name, readFileSync(path.join(outDir, name), 'utf8')]));
  return { ...loadModule(entry), outDir, warnings, schemas, xsd: schemas['model.xsd'] };
}

/** Returns a check that a value is written as valid XML, by the schema alone, and is read back the same. */
export async function roundTripper(model) {
  const fromSchema = await compile(model.schemas);
  return (root, value) => {
    const xml = model[`serialize${root}`](value, { declaration: false });
    expect(fromSchema.validateDocument(xml)).toEqual([]);
    expect(model.validateDocument(xml)).toEqual([]);
    expect(model[`parse${root}`](xml)).toStrictEqual(value);
    return xml.replace(/ xmlns:xsi="[^"]*"/, '');
  };
}

/** The errors of a model, as `line: message`. */
export async function faultsOf(source, options = {}) {
  const error = await compileModel(source, options).then(
    () => undefined,
    (thrown) => thrown,
  );
  if (error?.name !== 'GenerateError') throw error ?? new Error('The model was accepted');
  return error.diagnostics.map(({ line, message }) => `${line}: ${message}`);
}

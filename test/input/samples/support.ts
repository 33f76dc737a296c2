import path from 'node:path';
import { expect } from 'vitest';
import { Diagnostics } from '../../../src/common/diagnostics.js';
import { inferSchema } from '../../../src/input/samples/index.js';
import { compile, folderWith } from '../../support/index.js';

const filesOf = (samples) => Object.fromEntries(samples.map((xml, i) => [`${i}.xml`, xml]));

/** The schema's files by name, and the diagnostics. */
export async function infer(samples, options = {}) {
  const files = filesOf(samples);
  const folder = folderWith(files);
  const diagnostics = new Diagnostics();
  const paths = Object.keys(files).map((name) => path.join(folder, name));
  const schema = await inferSchema(paths, options, diagnostics);
  return { files: Object.fromEntries(schema?.print('schema.xsd', 'Test') ?? []), diagnostics: diagnostics.all };
}

/** The main file on one line, with no `xs:` before element names. */
export async function xsdOf(samples, options = {}) {
  const { files } = await infer(samples, options);
  return files['schema.xsd'].replace(/\n */g, '').replace(/(<\/?)xs:/g, '$1');
}

/** Generates from the samples, and checks that each is valid and comes back from the code as it went in. */
export async function compileSamples(samples, options = {}) {
  const files = filesOf(samples);
  const api = await compile(files, { ...options, inputs: Object.keys(files) });
  const essence = (xml) =>
    xml.replace(/<\?xml.*?\?>\s*| xmlns(:\w+)?="[^"]*"/g, '').replace(/<([\w:]+)([^<>]*)\/>/g, '<$1$2></$1>');
  expect(api.warnings).toEqual([]);
  for (const xml of samples) {
    expect(api.validateDocument(xml)).toEqual([]);
    expect(essence(api.serializeDocument(api.parseDocument(xml)))).toBe(essence(xml));
  }
  return api;
}

/** The stages from input files to source text. Data flows one way: load, schema, bind, emit. */
import { bind } from './bind/bind.js';
import type { BindOptions } from './bind/options.js';
import type { Diagnostics } from './diagnostics.js';
import type { Files } from './emit/emit.js';
import type { EmitOptions } from './emit/options.js';
import { Catalog } from './load/catalog.js';
import { findInputs } from './load/inputs.js';
import { readXmlFile } from './load/xml-file.js';
import { buildSchema } from './schema/build.js';
import { collectDocuments } from './schema/documents.js';
import type { Schema } from './schema/model.js';

export interface LoadOptions {
  /** Files, folders or globs. What each file is, is told from its content. */
  inputs: readonly string[];
  /** OASIS XML catalogs that map schema locations and namespaces to local files. */
  catalog?: string | readonly string[] | undefined;
  /** Makes warnings fatal. */
  strict?: boolean | undefined;
}

export interface Loaded {
  schema: Schema;
  /** Every file that was read. */
  sources: string[];
}

/** Throws GenerateError where the inputs have faults. */
export function load(options: LoadOptions, diagnostics: Diagnostics): Loaded {
  const catalog = new Catalog([options.catalog ?? []].flat(), diagnostics);
  const inputs = findInputs(options.inputs, diagnostics);
  const roots = inputs.flatMap((input) => readXmlFile(input.path, diagnostics) ?? []);
  // With an input missing, its names would be reported as missing too.
  diagnostics.throwIfFailed();
  const documents = collectDocuments({ roots, catalog }, diagnostics);
  const schema = buildSchema(documents, diagnostics);
  diagnostics.throwIfFailed(options.strict);
  return { schema, sources: [...inputs.map(({ path }) => path), ...documents.files, ...catalog.files] };
}

export interface Compiled {
  files: Files;
  /** The functions that read the inputs' global elements, the likeliest root first. */
  parsers: string[];
}

export async function compile(
  { schema }: Loaded,
  options: BindOptions & EmitOptions,
  diagnostics: Diagnostics,
): Promise<Compiled> {
  const binding = bind(schema, options, diagnostics);
  diagnostics.throwIfFailed();
  // ts-morph is slow to load, and a run that fails earlier has no use for it.
  const { emit } = await import('./emit/emit.js');
  return { files: emit(binding, options), parsers: binding.roots.map(({ parse }) => parse) };
}

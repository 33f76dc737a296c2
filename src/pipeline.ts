/** The stages from input files to source text. Data flows one way: load, schema, bind, emit. */
import { bind } from './bind/bind.js';
import type { BindOptions } from './bind/options.js';
import type { Diagnostics } from './common/diagnostics.js';
import type { Addition } from './emit/emit.js';
import type { EmitOptions } from './emit/options.js';
import type { Compiled, FrontEnd } from './input/front-end.js';
import { fromSamples, type InferOptions } from './input/samples/index.js';
import type { CodeFirstOptions } from './input/typescript/index.js';
import { fromWsdls, type WsdlOptions } from './input/wsdl/index.js';
import { Catalog } from './load/catalog.js';
import { findInputs, type Input, type InputKind } from './load/inputs.js';
import { readXmlFile } from './load/xml-file.js';
import { buildSchema } from './schema/build.js';
import { collectDocuments } from './schema/documents.js';
import type { Schema } from './schema/model.js';

export interface LoadOptions extends InferOptions, WsdlOptions {
  /** Files, folders or globs. What each file is, is told from its content. */
  inputs: readonly string[];
  /** OASIS XML catalogs that map schema locations and namespaces to local files. */
  catalog?: string | readonly string[] | undefined;
  /** Makes warnings fatal. */
  strict?: boolean | undefined;
}

export type CompileOptions = LoadOptions & BindOptions & EmitOptions & CodeFirstOptions;

/** Called with each file that is read, also in a run that goes on to fail. */
export type OnSource = (path: string) => void;

export interface Loaded {
  schema: Schema;
  frontEnds: FrontEnd[];
}

function pathsOf(inputs: Input[], kind: InputKind): string[] {
  return inputs.filter((input) => input.kind === kind).map(({ path }) => path);
}

async function loadInputs(
  inputs: Input[],
  options: LoadOptions,
  diagnostics: Diagnostics,
  onSource?: OnSource,
): Promise<Loaded> {
  const catalog = new Catalog([options.catalog ?? []].flat(), diagnostics);
  const [schemas, wsdls] = (['schema', 'wsdl'] as const).map((kind) =>
    pathsOf(inputs, kind).flatMap((path) => readXmlFile(path, diagnostics) ?? []),
  );
  const samples = pathsOf(inputs, 'sample');
  const frontEnds: FrontEnd[] = [{ schemas: schemas!, sources: catalog.files }];
  if (wsdls!.length > 0) frontEnds.push(fromWsdls(wsdls!, catalog, options, diagnostics, schemas));
  if (samples.length > 0) frontEnds.push(await fromSamples(samples, options, diagnostics));
  for (const path of frontEnds.flatMap(({ sources = [] }) => sources)) onSource?.(path);
  // With an input missing, its names would be reported as missing too.
  diagnostics.throwIfFailed();

  const roots = frontEnds.flatMap((frontEnd) => frontEnd.schemas);
  const fallbacks = new Map(frontEnds.flatMap((frontEnd) => [...(frontEnd.fallbacks ?? [])]));
  const documents = collectDocuments({ roots, catalog, fallbacks }, diagnostics);
  for (const path of documents.files) onSource?.(path);
  const schema = buildSchema(documents, diagnostics);
  diagnostics.throwIfFailed(options.strict);
  return { schema, frontEnds };
}

/** The schema that the inputs amount to. Throws GenerateError where they have faults. */
export async function load(options: LoadOptions, diagnostics: Diagnostics): Promise<Loaded> {
  const inputs = findInputs(options.inputs, diagnostics);
  for (const path of pathsOf(inputs, 'typescript'))
    diagnostics.error(path, 'This command takes no TypeScript', 'Make a schema of it with "xsd-ts schema".');
  return loadInputs(inputs, options, diagnostics);
}

/** The output, unformatted. Throws GenerateError where the inputs have faults. */
export async function compile(
  options: CompileOptions,
  diagnostics: Diagnostics,
  onSource?: OnSource,
): Promise<Compiled> {
  const inputs = findInputs(options.inputs, diagnostics);
  for (const { path } of inputs) onSource?.(path);
  const models = pathsOf(inputs, 'typescript');
  if (models.length > 0) {
    if (models.length < inputs.length)
      diagnostics.error(models[0], 'TypeScript cannot be mixed with other inputs', 'Generate the two apart.');
    diagnostics.throwIfFailed();
    // ts-morph is slow to load, so what needs it is imported late, here and below.
    return (await import('./input/typescript/index.js')).compileModels(models, options, diagnostics, onSource);
  }

  const { schema, frontEnds } = await loadInputs(inputs, options, diagnostics, onSource);
  const elements = [...(options.elements ?? []), ...frontEnds.flatMap((frontEnd) => frontEnd.elements ?? [])];
  const binding = bind(schema, { ...options, elements }, diagnostics);
  diagnostics.throwIfFailed(options.strict);
  const additions: Addition[] = [];
  for (const frontEnd of frontEnds) if (frontEnd.emit) additions.push(await frontEnd.emit(binding, options));
  diagnostics.throwIfFailed(options.strict);
  const { emit } = await import('./emit/emit.js');
  const starters = additions.flatMap((addition) => addition.starters ?? []);
  return {
    files: emit(binding, options, additions),
    starters: starters.length > 0 ? starters : binding.starters(options.typesOnly === true),
  };
}

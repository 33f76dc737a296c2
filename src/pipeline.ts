/** The stages from input files to source text, in their order: load, input, schema, bind, emit. */
import { bind } from './bind/bind.js';
import { adviceOnClashes } from './bind/clashes.js';
import { ModelBinding } from './bind/code-first/binding.js';
import type { Binding } from './bind/model.js';
import type { NameGroup } from './bind/meanings.js';
import type { BindOptions } from './bind/options.js';
import { bindRules } from './bind/rules/bind.js';
import { bindClients } from './bind/services/bind.js';
import { listClientMeanings } from './bind/services/meanings.js';
import { checkMethodOverrides } from './bind/services/methods.js';
import type { Diagnostics } from './common/diagnostics.js';
import type { Addition, Files } from './emit/emit.js';
import type { EmitOptions } from './emit/options.js';
import { LOOSE_ADVICE, readSamples, type InferOptions } from './input/samples/index.js';
import { adviceOnRules, readSchematron } from './input/schematron/index.js';
import type { CodeFirstOptions } from './input/typescript/index.js';
import { readWsdls, type WsdlOptions } from './input/wsdl/index.js';
import type { Port } from './input/wsdl/model.js';
import { Catalog } from './load/catalog.js';
import { findInputs, type Input, type InputKind, type InputOptions, type OnSource } from './load/inputs.js';
import { readXmlFile, type XmlNode } from './load/xml-file.js';
import { buildSchema } from './schema/build.js';
import { collectDocuments, type Leniency } from './schema/documents.js';
import type { Schema } from './schema/model.js';

export interface LoadOptions extends InputOptions, InferOptions, WsdlOptions, CodeFirstOptions {
  /** Makes warnings fatal. */
  strict?: boolean | undefined;
}

export type CompileOptions = LoadOptions & BindOptions & EmitOptions;

type NamedAddition = Addition & { names?: NameGroup[] };

/** What the inputs of one kind add at each stage. */
interface Contribution {
  /** `<schema>` elements, which count as inputs. */
  schemas: XmlNode[];
  /** Schemas, as text by namespace, that stand in where nothing else declares a name. */
  fallbacks?: ReadonlyMap<string, string>;
  leniency?: Leniency;
  ports?: Port[];
  /** The files that were read, beyond the inputs. */
  sources?: string[];
  /** Where only what some global elements reach is wanted: their names, as `{namespace}local`. */
  elements?: string[];
  /** Whether the schemas' types become interfaces, whatever the options say. */
  needsInterfaces?: boolean;
  /** Options that would suit it. */
  advice?: string[];
  /** Binds and prints its own model, once the schemas are bound. */
  emit?(binding: Binding, options: CompileOptions): NamedAddition | Promise<NamedAddition>;
}

interface Run {
  options: LoadOptions;
  catalog: Catalog;
  diagnostics: Diagnostics;
  onSource: OnSource | undefined;
  /** The schemas of the kinds that came before. */
  schemas: XmlNode[];
}

function readTrees(paths: string[], { diagnostics }: Run): XmlNode[] {
  return paths.flatMap((path) => readXmlFile(path, diagnostics) ?? []);
}

/** Each kind of input, in the order of reading. ts-morph is slow to load, so what needs it is imported late. */
const KINDS: Record<InputKind, (paths: string[], run: Run) => Contribution | Promise<Contribution>> = {
  schema: (paths, run) => ({ schemas: readTrees(paths, run) }),

  wsdl(paths, run) {
    const { arrays, ...rest } = readWsdls(
      readTrees(paths, run),
      run.schemas,
      run.catalog,
      run.options,
      run.diagnostics,
    );
    return {
      ...rest,
      async emit(binding, options) {
        const { emitClients } = await import('./emit/clients/index.js');
        const clients = bindClients(rest.ports, arrays!, binding, options);
        return { ...emitClients(clients, binding, options), names: listClientMeanings(clients, options.overrides) };
      },
    };
  },

  async sample(paths, { options, diagnostics }) {
    const { schemas, files } = await readSamples(paths, options, diagnostics);
    return { schemas, advice: options.inferLoose ? [] : [LOOSE_ADVICE], emit: () => ({ files }) };
  },

  schematron(paths, run) {
    const { sets, sources } = readSchematron(readTrees(paths, run), run.diagnostics);
    return {
      schemas: [],
      sources,
      emit: async (binding, options) =>
        (await import('./emit/rules/index.js')).emitRules(bindRules(sets, binding), binding, options),
    };
  },

  async typescript(paths, { options, diagnostics, onSource }) {
    const { readTypeScript } = await import('./input/typescript/index.js');
    const { emitCodeFirst } = await import('./emit/code-first/index.js');
    const { model, schemas, files } = readTypeScript(paths, options, diagnostics, onSource);
    return {
      schemas,
      needsInterfaces: true,
      emit: (binding, options) => emitCodeFirst(new ModelBinding(model, binding), files, options),
    };
  },
};

/** The one schema that all contributions amount to. Throws GenerateError where they have faults. */
export function resolve(
  contributions: Contribution[],
  diagnostics: Diagnostics,
  catalog = new Catalog([], diagnostics),
  onSource?: OnSource,
): Schema {
  for (const path of [...catalog.files, ...contributions.flatMap(({ sources = [] }) => sources)]) onSource?.(path);
  // With an input missing, its names would be reported as missing too.
  diagnostics.throwIfFailed();
  const roots = contributions.flatMap(({ schemas }) => schemas);
  const fallbacks = new Map(contributions.flatMap(({ fallbacks = [] }) => [...fallbacks]));
  const leniency = contributions.find((it) => it.leniency)?.leniency;
  const documents = collectDocuments({ roots, catalog, fallbacks, leniency }, diagnostics);
  for (const path of documents.files) onSource?.(path);
  const schema = buildSchema(documents, diagnostics);
  diagnostics.throwIfFailed();
  return schema;
}

function pathsOf(inputs: Input[], kind: string): string[] {
  return inputs.filter((input) => input.kind === kind).map(({ path }) => path);
}

async function readInputs(
  inputs: Input[],
  options: LoadOptions,
  diagnostics: Diagnostics,
  onSource?: OnSource,
): Promise<{ schema: Schema; contributions: Contribution[] }> {
  const catalog = new Catalog([options.catalog ?? []].flat(), diagnostics);
  const contributions: Contribution[] = [];
  for (const [kind, read] of Object.entries(KINDS)) {
    const paths = pathsOf(inputs, kind);
    const schemas = contributions.flatMap((earlier) => earlier.schemas);
    if (paths.length > 0) contributions.push(await read(paths, { options, catalog, diagnostics, onSource, schemas }));
  }
  const schema = resolve(contributions, diagnostics, catalog, onSource);
  diagnostics.throwIfFailed(options.strict);
  return { schema, contributions };
}

export interface Loaded {
  schema: Schema;
  /** The names and types that generated code would have. */
  bind: (options: BindOptions, diagnostics: Diagnostics) => Binding;
}

/** The stages up to the schema, for commands that write no code. Throws GenerateError where the inputs have faults. */
export async function load(options: LoadOptions, diagnostics: Diagnostics): Promise<Loaded> {
  const inputs = findInputs(options.inputs, diagnostics);
  const modules = pathsOf(inputs, 'typescript');
  for (const path of modules)
    diagnostics.error(path, 'This command takes no TypeScript', 'Make a schema of it with "xsd-ts schema".');
  if (modules.length > 0) diagnostics.throwIfFailed();
  const { schema } = await readInputs(inputs, options, diagnostics);
  return { schema, bind: (...rest) => bind(schema, ...rest) };
}

export interface Compiled {
  files: Files;
  /** What a user would import first. */
  starters: string[];
  /** Options that would suit these inputs. */
  advice: string[];
  names: NameGroup[];
}

/** The output, unformatted. Throws GenerateError where the inputs have faults. */
export async function compile(
  options: CompileOptions,
  diagnostics: Diagnostics,
  onSource?: OnSource,
): Promise<Compiled> {
  const rulesLeftOut: string[] = [];
  const inputs = findInputs(options.inputs, diagnostics, (path) => rulesLeftOut.push(path));
  for (const { path } of inputs) onSource?.(path);
  const modules = pathsOf(inputs, 'typescript');
  if (modules.length > 0) {
    if (modules.length < inputs.length)
      diagnostics.error(modules[0], 'TypeScript cannot be mixed with other inputs', 'Generate the two apart.');
    diagnostics.throwIfFailed();
    // A catalog could only bring in a stale copy of the schema that is about to be made.
    options = { ...options, catalog: undefined };
  }
  const { schema, contributions } = await readInputs(inputs, options, diagnostics, onSource);

  const elements = [options, ...contributions].flatMap(({ elements = [] }) => elements);
  const binding = bind(schema, { ...options, elements, exact: options.exact && modules.length === 0 }, diagnostics);
  const ports = contributions.flatMap(({ ports = [] }) => ports);
  checkMethodOverrides(ports, options, diagnostics);
  diagnostics.throwIfFailed(options.strict);

  const additions: NamedAddition[] = [];
  for (const own of contributions) if (own.emit) additions.push(await own.emit(binding, options));
  diagnostics.throwIfFailed(options.strict);
  const { emit } = await import('./emit/emit.js');
  const interfaces = options.interfaces || contributions.some(({ needsInterfaces }) => needsInterfaces);
  const inferLoose = options.inferLoose && pathsOf(inputs, 'sample').length > 0;
  const starters = additions.flatMap(({ starters = [] }) => starters);
  return {
    files: emit(binding, { ...options, interfaces, inferLoose }, additions),
    // Those of TypeScript input are the user's own.
    names: modules.length > 0 ? [] : [...binding.meanings(), ...additions.flatMap(({ names = [] }) => names)],
    starters: starters.length > 0 ? starters : binding.starters(options.typesOnly === true),
    advice: [
      ...(inputs.length > 1 ? adviceOnClashes(schema) : []),
      ...(pathsOf(inputs, 'schematron').length === 0 ? adviceOnRules(rulesLeftOut) : []),
      ...contributions.flatMap(({ advice = [] }) => advice),
    ],
  };
}

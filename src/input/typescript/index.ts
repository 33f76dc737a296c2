/** TypeScript as the input. One model of the user's types gives the schema, and with its binding the codecs. */
import { bind } from '../../bind/bind.js';
import { ModelBinding } from '../../bind/code-first/binding.js';
import type { Diagnostics } from '../../common/diagnostics.js';
import { printCodecs } from '../../emit/code-first/codecs.js';
import { ModelFile, RUNTIME_FOLDER } from '../../emit/code-first/model-file.js';
import { printTypes } from '../../emit/code-first/types.js';
import { emit } from '../../emit/emit.js';
import { printEntry } from '../../emit/entry.js';
import { GeneratedFile, pathOf } from '../../emit/generated-file.js';
import { printNamespace } from '../../emit/namespace.js';
import type { CompileOptions, OnSource } from '../../pipeline.js';
import type { Compiled } from '../front-end.js';
import type { Export, Model } from './model.js';
import { readModel } from './read/read-model.js';
import { loadSchemas, printSchemas, schemaNameFor } from './xsd.js';

export interface CodeFirstOptions {
  /** The exported TypeScript types to map. Left out, all of them. A name that ends in `*` is a prefix. */
  types?: readonly string[] | undefined;
}

/** They decide what a schema's types become, which the user's own types have decided already. */
const SCHEMA_OPTIONS = [
  'integer',
  'decimal',
  'date',
  'naming',
  'elements',
  'overrides',
  'interfaces',
  'json',
  'typesOnly',
] as const;

/** The schema of the modules' types, ready to be printed. Throws GenerateError where they cannot be mapped. */
export function schemasOf(
  paths: string[],
  { types = [] }: CodeFirstOptions,
  diagnostics: Diagnostics,
): { usualName: string; print: (mainName: string) => Map<string, string> } {
  const model = readModel(paths, types, diagnostics);
  const usualName = schemaNameFor(paths[0]!);
  loadSchemas(printSchemas(model, usualName), paths[0]!, diagnostics);
  return { usualName, print: (mainName) => printSchemas(model, mainName) };
}

function checkOptions(options: CompileOptions, diagnostics: Diagnostics): void {
  for (const name of SCHEMA_OPTIONS) {
    const value = options[name];
    if (!value || (typeof value === 'object' && Object.keys(value).length === 0)) continue;
    const hint = name === 'elements' ? 'Select types with --type.' : 'JSDoc tags steer the mapping of your own types.';
    diagnostics.error(undefined, `The option "${name}" is for schemas, and does not apply to TypeScript input`, hint);
  }
}

/** A schema needs no constructor, so these faults are the codecs' alone. */
function checkConstructors({ types }: Model, diagnostics: Diagnostics): void {
  for (const type of types) {
    const obstacle = type.kind === 'object' && !type.isAbstract ? type.construction?.obstacle : undefined;
    if (obstacle === undefined) continue;
    const cause = `No member of ${type.name} has the name and type of its constructor's parameter "${obstacle.name}"`;
    const hint = 'Name the parameter after a member, or make it optional.';
    if (obstacle.isFatal) diagnostics.error(obstacle.at, `${cause}, so reading cannot make an instance`, hint);
    else diagnostics.warning(obstacle.at, `${cause}, so reading skips the constructor and the initialisers`, hint);
  }
}

/** index.ts offers the functions of the user's types in place of those of their records. */
function printIndex(bound: ModelBinding, options: CompileOptions): string {
  const { binding, module } = bound;
  const structs = [...bound.complex].flatMap(([{ kind, isDeclared }, { data, functions }]) =>
    kind === 'object' || isDeclared ? [{ ...data, read: functions.read, write: functions.write }] : [],
  );
  const modules = [pathOf({ module, file: 'types' }), pathOf(binding.documents.id)];
  if (binding.namespace !== undefined) modules.push(...printNamespace(binding.namespace, binding, options).exports!);
  return printEntry(new GeneratedFile('index', { ...binding, structs }, options), modules);
}

export function compileModels(
  paths: string[],
  options: CompileOptions,
  diagnostics: Diagnostics,
  onSource?: OnSource,
): Compiled {
  checkOptions(options, diagnostics);
  const model = readModel(paths, options.types ?? [], diagnostics, onSource);
  checkConstructors(model, diagnostics);
  const schemas = printSchemas(model, schemaNameFor(paths[0]!));
  const binding = bind(loadSchemas(schemas, paths[0]!, diagnostics), { namespace: options.namespace }, diagnostics);
  diagnostics.throwIfFailed(options.strict);

  const bound = new ModelBinding(model, binding);
  const generics = new Map<Export, string>();
  const own = new Map(schemas);
  for (const [name, print] of [
    ['codecs', printCodecs],
    ['types', printTypes],
  ] as const) {
    const file = new ModelFile(name, bound, options, generics);
    own.set(`${file.path}.ts`, print(file));
  }
  const files = emit(binding, { ...options, interfaces: true }, [{ files: own, runtime: [RUNTIME_FOLDER] }]);
  files.set('index.ts', printIndex(bound, options));
  const [first] = binding.roots;
  return { files, starters: first ? [first.parse, first.serialize] : binding.starters(false) };
}

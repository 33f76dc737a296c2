import type { Binding, Identifier } from '../bind/model.js';
import { groupBy, remember, sortedBy } from '../common/collections.js';
import type { Code } from './code.js';
import { printComplexType, printSharedFunctions } from './complex-types.js';
import { emitConditions } from './conditions.js';
import { printModel, printSimpleCodec, printTags, printWildcard } from './constants.js';
import { printItemUnion, printSimpleAlias } from './declarations.js';
import { DOCUMENTS_PATH, printDocuments } from './documents.js';
import { printElementFunctions } from './element-functions.js';
import { printEntry } from './entry.js';
import { extras } from './extras/index.js';
import { GeneratedFile, pathOf, tagsPathOf } from './generated-file.js';
import { printNamespace } from './namespace.js';
import type { EmitOptions } from './options.js';
import { runtimeFiles } from './runtime/files.js';
import { printShapes, SHAPES_PATH } from './shapes.js';
import { printStruct } from './structs.js';
import { printValidation, VALIDATION_PATH } from './validation.js';

/** Source text by path, relative to the output folder, with forward slashes. */
export type Files = Map<string, string>;

/** Output beyond that of the schemas. */
export interface Addition {
  /** An index.ts among them replaces the usual one. */
  files: Files;
  /** Modules, as paths with no extension, all of whose exports index.ts passes on. */
  exports?: string[];
  /** The optional folders of the runtime that the files need. */
  runtime?: string[];
  /** Names for the import line of the summary. */
  starters?: string[];
}

/** Prints a binding. For each namespace: types.ts to be read, codecs.ts with the compiled functions, and tags.ts. */
export function emit(binding: Binding, options: EmitOptions, inputAdditions: readonly Addition[] = []): Files {
  const additions = [...inputAdditions, ...extras(binding, options), emitConditions(binding, options)];
  if (binding.namespace !== undefined) additions.push(printNamespace(binding.namespace, binding, options));
  const open = (path: string): GeneratedFile => new GeneratedFile(path, binding, options);
  const modules = new Map<string, { file: GeneratedFile; parts: Code[] }>();
  const add = (id: Identifier, print: (file: GeneratedFile) => Code): void => {
    const { file, parts } = remember(modules, pathOf(id), () => ({ file: open(pathOf(id)), parts: [] }));
    parts.push(print(file));
  };

  for (const struct of binding.structs) add(struct.id, (file) => printStruct(file, struct));
  for (const set of binding.sets) add(set.id, (file) => printItemUnion(file, set));
  for (const { alias } of binding.simples) if (alias) add(alias.id, (file) => printSimpleAlias(file, alias));
  add(binding.documents.id, (file) => printItemUnion(file, binding.documents));
  const files: Files = new Map([
    [
      'index.ts',
      printEntry(open('index'), [...[...modules.keys()].sort(), ...additions.flatMap(({ exports = [] }) => exports)]),
    ],
    ...runtimeFiles(
      options,
      additions.flatMap(({ runtime = [] }) => runtime),
    ),
    ...additions.flatMap((addition) => [...addition.files]),
  ]);

  if (!options.typesOnly) {
    for (const struct of binding.structs) add(struct.read, (file) => printComplexType(file, struct));
    const sharing = binding.structs.filter(({ bodyOwner }) => bodyOwner !== undefined);
    for (const own of groupBy(sharing, ({ read }) => read.module).values())
      add(own[0]!.read, (file) => printSharedFunctions(file, own));
    for (const wrapper of binding.wrappers) add(wrapper.read, (file) => printElementFunctions(file, wrapper));
    for (const set of binding.sets) add(set.model, (file) => printModel(file, set));
    for (const simple of binding.simples) add(simple.id, (file) => printSimpleCodec(file, simple));
    for (const wildcard of binding.wildcards) add(wildcard.id, (file) => printWildcard(file, wildcard));
    for (const module of binding.modules.filter(({ tags }) => tags.size > 0)) {
      const file = open(tagsPathOf(binding, module));
      files.set(`${file.path}.ts`, file.print(printTags(file, module)));
    }
    files.set(`${SHAPES_PATH}.ts`, printShapes(open(SHAPES_PATH)));
    files.set(`${DOCUMENTS_PATH}.ts`, printDocuments(open(DOCUMENTS_PATH)));
    files.set(`${VALIDATION_PATH}.ts`, printValidation(open(VALIDATION_PATH)));
  }
  for (const [path, { file, parts }] of modules) files.set(`${path}.ts`, file.print(parts));
  return new Map(sortedBy(files, ([path]) => path));
}

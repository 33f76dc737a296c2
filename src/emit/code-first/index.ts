import type { ModelBinding } from '../../bind/code-first/binding.js';
import type { Export } from '../../input/typescript/model.js';
import type { Addition, Files } from '../emit.js';
import { printEntry } from '../entry.js';
import { GeneratedFile, pathOf } from '../generated-file.js';
import { printNamespace } from '../namespace.js';
import type { EmitOptions } from '../options.js';
import { printCodecs } from './codecs.js';
import { ModelFile, RUNTIME_FOLDER } from './model-file.js';
import { printTypes } from './types.js';

/** index.ts offers the functions of the user's types in place of those of their records. */
function printIndex(bound: ModelBinding, options: EmitOptions): string {
  const { binding, module } = bound;
  const structs = [...bound.complex].flatMap(([{ kind, isDeclared }, { data, functions }]) =>
    kind === 'object' || isDeclared ? [{ ...data, read: functions.read, write: functions.write }] : [],
  );
  const modules = [pathOf({ module, file: 'types' }), pathOf(binding.documents.id)];
  if (binding.namespace !== undefined) modules.push(...printNamespace(binding.namespace, binding, options).exports!);
  return printEntry(new GeneratedFile('index', { ...binding, structs }, options), modules);
}

/** The modules that turn the user's types into the schema's records and back, beside that schema's files. */
export function emitCodeFirst(bound: ModelBinding, schemas: Files, options: EmitOptions): Addition {
  const generics = new Map<Export, string>();
  const files = new Map(schemas);
  for (const [name, print] of [
    ['codecs', printCodecs],
    ['types', printTypes],
  ] as const) {
    const file = new ModelFile(name, bound, options, generics);
    files.set(`${file.path}.ts`, print(file));
  }
  files.set('index.ts', printIndex(bound, options));
  const starters = bound.binding.roots.slice(0, 1).flatMap(({ parse, serialize }) => [parse, serialize]);
  return { files, runtime: [RUNTIME_FOLDER], starters };
}

/** The one description of the options. Flags, help, config keys, the JSON Schema and all checks come from it. */
import path from 'node:path';
import { nearestWord } from '../../templates/nearest-word.js';
import { runtimeFolderOf, type OutputOptions } from '../output/options.js';
import type { CompileOptions } from '../pipeline.js';
import { OVERRIDES } from './overrides.js';
import { INPUT, PATH } from './paths.js';
import { BOOLEAN, choice, either, listOf, TEXT, type Field, type FieldsOf } from './shape.js';

/** One set of inputs, and how and where its code is generated. */
export interface Target extends Omit<CompileOptions, 'outDir'>, OutputOptions {
  /** By default `generated/` and the name of the first input. */
  outDir?: string | undefined;
  /** Gives each entry schema of the inputs a folder of its own, under `outDir`. */
  split?: boolean | undefined;
}

export interface OptionDescription extends Field {
  /** As commander spells it. Left out where the option has no flag. */
  flag?: string;
  /** The heading in the help. */
  group?: 'Input' | 'Types' | 'Output';
  /** It makes sense for one set of inputs only, so a config does not lend it to others. */
  isSpecific?: true;
}

const RUNTIME_SOURCES = ['copy', 'package'];

export const OPTIONS: FieldsOf<Target, OptionDescription> = {
  inputs: {
    shape: listOf(INPUT),
    description: 'Schemas, WSDLs, Schematron files, sample XML or TypeScript models: files, folders, globs or URLs',
    isSpecific: true,
  },
  catalog: {
    flag: '--catalog <file>',
    group: 'Input',
    shape: either(PATH, listOf(PATH)),
    description: 'An OASIS XML catalog that maps schema locations and namespaces to local files',
  },
  strict: { flag: '--strict', group: 'Input', shape: BOOLEAN, description: 'Treat warnings as errors' },
  elements: {
    flag: '--element <name>',
    group: 'Input',
    shape: listOf(TEXT),
    description: 'Generate only what this global element reaches',
    isSpecific: true,
  },
  operations: {
    flag: '--operation <name>',
    group: 'Input',
    shape: listOf(TEXT),
    description: 'Generate only what this WSDL operation needs',
    isSpecific: true,
  },
  types: {
    flag: '--type <name>',
    group: 'Input',
    shape: listOf(TEXT),
    description: 'Map only this exported type of a TypeScript input',
    isSpecific: true,
  },
  inferEnums: {
    flag: '--infer-enums',
    group: 'Input',
    shape: BOOLEAN,
    description: 'Infer enumerations from sample XML',
  },
  inferLoose: {
    flag: '--infer-loose',
    group: 'Input',
    shape: BOOLEAN,
    description: 'Infer code that also reads, and keeps, what the sample XML never showed',
  },
  integer: {
    flag: '--integer <type>',
    group: 'Types',
    shape: choice('bigint', 'number'),
    default: 'bigint',
    description: 'The type of integers that can exceed 2^53',
  },
  decimal: {
    flag: '--decimal <type>',
    group: 'Types',
    shape: choice('string', 'number'),
    default: 'string',
    description: 'The type of decimals',
  },
  date: {
    flag: '--date <type>',
    group: 'Types',
    shape: choice('string', 'Date'),
    default: 'string',
    description: 'The type of xs:date and xs:dateTime',
  },
  naming: {
    flag: '--naming <style>',
    group: 'Types',
    shape: choice('camel', 'preserve'),
    default: 'camel',
    description: "PascalCase types and camelCase properties, or the schema's own names",
  },
  exact: {
    flag: '--exact',
    group: 'Types',
    shape: BOOLEAN,
    description: 'Choices and derived types as unions, and no unknown keys when writing',
  },
  interfaces: {
    flag: '--interfaces',
    group: 'Types',
    shape: BOOLEAN,
    description: 'Interfaces and plain objects in place of classes',
  },
  typesOnly: {
    flag: '--types-only',
    group: 'Types',
    shape: BOOLEAN,
    description: 'Types alone, with no code to read or write XML',
  },
  json: { flag: '--json', group: 'Types', shape: BOOLEAN, description: 'Also emit toJson and fromJson for each root' },
  namespace: {
    flag: '--namespace <name>',
    group: 'Types',
    shape: TEXT,
    description: 'Also export everything under this dotted name',
    isSpecific: true,
  },
  overrides: {
    shape: OVERRIDES,
    description: 'Changes to single namespaces, types and fields',
    isSpecific: true,
  },
  outDir: {
    flag: '-o, --out-dir <folder>',
    group: 'Output',
    shape: PATH,
    description: 'The folder to write, by default generated/<name of the first input>',
    isSpecific: true,
  },
  split: {
    flag: '--split',
    group: 'Output',
    shape: BOOLEAN,
    description: 'Give each entry schema of the inputs its own folder, under the output folder',
    isSpecific: true,
  },
  format: {
    flag: '--no-format',
    group: 'Output',
    shape: BOOLEAN,
    default: true,
    description: 'Format the output with prettier',
  },
  importExtension: {
    flag: '--import-extension <extension>',
    group: 'Output',
    shape: choice('js', 'ts', 'none'),
    default: 'js',
    description: 'How relative imports end',
  },
  emit: {
    flag: '--emit <language>',
    group: 'Output',
    shape: choice('ts', 'js'),
    default: 'ts',
    description: 'TypeScript, or JavaScript with declaration files',
  },
  module: {
    flag: '--module <format>',
    group: 'Output',
    shape: choice('esm', 'cjs'),
    default: 'esm',
    description: 'The module format of emitted JavaScript',
  },
  runtime: {
    flag: '--runtime <source>',
    group: 'Output',
    shape: either(choice(...RUNTIME_SOURCES), PATH),
    description:
      'The runtime: "copy" it into the output, import the "package" xsd-ts/runtime, or share it in this folder',
  },
};

/** Why options that are valid one by one cannot go together. */
export function findConflict(target: Target): string | undefined {
  const { emit, module, importExtension = 'js', json, typesOnly } = target;
  if (module !== undefined && emit !== 'js') return 'The option "module" needs "emit" to be js';
  if (emit === 'js' && importExtension !== 'js')
    return `The import extension cannot be ${importExtension} where "emit" is js`;
  if (json && typesOnly) return 'The options "json" and "typesOnly" cannot go together: toJson and fromJson are code';
  if (target.inferLoose && target.inferEnums)
    return 'The options "inferLoose" and "inferEnums" cannot go together: loose values are any strings';
  const selection = (['elements', 'operations'] as const).find((key) => target[key]?.length);
  if (target.split && selection)
    return `The options "split" and "${selection}" cannot go together: name the one input that has them`;
  const folder = runtimeFolderOf(target);
  const meant = folder && nearestWord(path.basename(folder), RUNTIME_SOURCES);
  if (meant)
    return `The option "runtime" names the folder "${path.basename(folder)}"; write ${meant} if that is meant, or choose another name`;
  return undefined;
}

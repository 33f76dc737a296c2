/** Prints index.ts. What it exports is the contract of generated code; the other modules are free to change. */
import type { Identifier } from '../bind/model.js';
import { groupBy } from '../common/collections.js';
import { braces, code, id, lines, listing, type Code } from './code.js';
import { DOCUMENT_FUNCTIONS, DOCUMENTS_PATH } from './documents.js';
import { aliasFor, pathOf, RUNTIME_INDEX, type GeneratedFile } from './generated-file.js';
import { SHAPES_PATH } from './shapes.js';
import { VALIDATION_PATH } from './validation.js';

const RUNTIME_VALUES = [
  'XmlError',
  'parseAs',
  'parseContent',
  'parseListAs',
  'parseMarkup',
  'rootOf',
  'streamElements',
];
const DATA_TYPES = ['AnyItem', 'Nil', 'QName', 'Unknown', 'XmlAttribute', 'XmlElement'];
const OPTION_TYPES = ['DocumentInfo', 'Instruction', 'Issue', 'IssueCode', 'Limits', 'ReadOptions', 'WriteOptions'];

export function printEntry(file: GeneratedFile, wholeModules: string[]): string {
  const { binding, options } = file;
  const exported = (names: string[], target: string): Code =>
    listing(code`export`, names.map(id), code`from ${file.specifierOf(target)};`);
  // A type of the schema keeps its name; ours is then left to runtime/index.
  const types = [...DATA_TYPES, ...(options.typesOnly ? [] : OPTION_TYPES)].filter((name) => !binding.isTaken(name));
  const declarations = lines(
    wholeModules.map((target) => code`export * from ${file.specifierOf(target)};`),
    code`export type ${braces(types.map(id))} from ${file.specifierOf(RUNTIME_INDEX)};`,
  );
  if (options.typesOnly) return file.print(declarations);

  const functions = binding.structs
    .filter(({ kind }) => kind === 'class')
    .flatMap(({ read, write }): Identifier[] => [read, write]);
  const input = binding.isTaken('Input') ? code`Input as ${id(aliasFor(binding, 'XmlInput'))}` : code`Input`;
  return file.print(
    lines(declarations, code`export type { ${input} } from ${file.specifierOf(SHAPES_PATH)};`),
    lines(
      exported(
        [...binding.roots.flatMap(({ parse, serialize }) => [parse, serialize]), ...DOCUMENT_FUNCTIONS],
        DOCUMENTS_PATH,
      ),
      exported(['validateDocument'], VALIDATION_PATH),
      exported(RUNTIME_VALUES, RUNTIME_INDEX),
    ),
    lines(
      [...groupBy(functions, pathOf)].map(([target, own]) =>
        exported(
          own.map(({ name }) => name),
          target,
        ),
      ),
    ),
  );
}

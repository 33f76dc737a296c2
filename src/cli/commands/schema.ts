import type { Command } from 'commander';
import { Diagnostics } from '../../common/diagnostics.js';
import { parseMade } from '../../input/schema-files.js';
import { printSchemas, schemaNameFor } from '../../input/typescript/xsd.js';
import { findInputs } from '../../load/inputs.js';
import { resolve } from '../../pipeline.js';
import { addFlags, optionsFromFlags } from '../flags.js';
import { printDiagnostics } from '../report.js';
import { deliverSchemas } from './schema-output.js';

async function schema(patterns: string[], { out }: { out?: string }, command: Command): Promise<void> {
  const diagnostics = new Diagnostics();
  const inputs = findInputs(patterns, diagnostics);
  for (const input of inputs.filter(({ kind }) => kind !== 'typescript'))
    diagnostics.error(input.path, 'This file is not TypeScript', 'For a schema of sample XML, use "xsd-ts infer".');
  diagnostics.throwIfFailed();
  const modules = inputs.map((input) => input.path);
  // ts-morph is slow to load.
  const { readModel } = await import('../../input/typescript/read/read-model.js');
  const model = readModel(modules, optionsFromFlags(command).types ?? [], diagnostics);
  const defaultName = schemaNameFor(modules[0]!);
  const print = (mainName: string): Map<string, string> => printSchemas(model, mainName);
  // Some faults show only in the schema.
  resolve([parseMade(print(defaultName), modules[0]!, diagnostics)], diagnostics);
  deliverSchemas({ out, defaultName, print, inputs: modules }, diagnostics);
  printDiagnostics(diagnostics.all);
}

export function addSchemaCommand(program: Command): void {
  const command = program
    .command('schema')
    .description('Make a schema of TypeScript classes, interfaces and enums')
    .argument('<modules...>', 'TypeScript files or globs')
    .option(
      '-o, --out <file>',
      'Write the schema to this file or folder, and those of other namespaces beside it (default: print it)',
    )
    .action(schema);
  addFlags(command, ['types']);
}

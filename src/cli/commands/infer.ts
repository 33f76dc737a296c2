import type { Command } from 'commander';
import { Diagnostics } from '../../common/diagnostics.js';
import { INFERRED_FILE_NAME, inferSchema } from '../../input/samples/index.js';
import { findInputs } from '../../load/inputs.js';
import { addFlags, optionsFromFlags } from '../flags.js';
import { printDiagnostics } from '../report.js';
import { deliverSchemas } from './schema-output.js';

const COMMENT = 'Inferred by xsd-ts from sample XML. It declares only what the samples show.';

async function infer(patterns: string[], { out }: { out?: string }, command: Command): Promise<void> {
  const diagnostics = new Diagnostics();
  const inputs = findInputs(patterns, diagnostics);
  for (const input of inputs.filter(({ kind }) => kind !== 'sample'))
    diagnostics.error(input.path, 'This file is no sample document', 'To generate code from it, leave out "infer".');
  diagnostics.throwIfFailed();
  const samples = inputs.map((input) => input.path);
  const schema = await inferSchema(samples, optionsFromFlags(command), diagnostics);
  diagnostics.throwIfFailed();

  deliverSchemas(
    { out, defaultName: INFERRED_FILE_NAME, print: (name) => schema!.print(name, COMMENT), inputs: samples },
    diagnostics,
  );
  printDiagnostics(diagnostics.all);
}

export function addInferCommand(program: Command): void {
  const command = program
    .command('infer')
    .description('Infer a schema from sample documents')
    .argument('<samples...>', 'XML files, folders or globs')
    .option('-o, --out <file>', 'Write the schema here, and those of other namespaces beside it (default: print it)')
    .action(infer);
  addFlags(command, ['inferEnums', 'inferLoose']);
}

import type { Command } from 'commander';
import { Sampler, type SampleOptions } from '../../commands/sample/index.js';
import { Diagnostics } from '../../common/diagnostics.js';
import { load } from '../../pipeline.js';
import { addFlags, optionsFromFlags } from '../flags.js';
import { printDiagnostics } from '../report.js';

async function sample(inputs: string[], { element, full }: SampleOptions, command: Command): Promise<void> {
  const { catalog, strict } = optionsFromFlags(command);
  const diagnostics = new Diagnostics();
  const { schema } = await load({ inputs, catalog, strict }, diagnostics);
  // A document with a fault that could not be mended is still a good start for mending by hand.
  process.stdout.write(new Sampler(schema).sample({ element, full }, diagnostics) ?? '');
  diagnostics.throwIfFailed(strict);
  printDiagnostics(diagnostics.all);
}

export function addSampleCommand(program: Command): void {
  const command = program
    .command('sample')
    .description('Print a document that is valid against a schema')
    .argument('<inputs...>', 'Schemas, WSDLs, folders or globs')
    .option('--element <name>', 'The root, as name, prefix:name or {namespace}name (default: the likeliest)')
    .option('--full', 'Include every optional element and attribute')
    .action(sample);
  addFlags(command, ['catalog', 'strict']);
}

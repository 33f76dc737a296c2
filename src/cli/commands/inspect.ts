import type { Command } from 'commander';
import { addFlags, optionsFromFlags } from '../flags.js';
import { UsageError } from '../report.js';
import { printable } from '../terminal.js';
import { commandLine, positiveNumber } from './shared.js';

interface Flags {
  element?: string;
  depth?: number;
  catalog?: string[];
}

async function run(inputs: string[], { element, depth, catalog = [] }: Flags, command: Command): Promise<void> {
  if (depth !== undefined && element === undefined) throw new UsageError('--depth needs --element');
  const { inspect } = await import('../../commands/inspect/inspect.js');
  const { integer, decimal, date, naming } = optionsFromFlags(command);
  const again = commandLine(['inspect', ...inputs, ...catalog.flatMap((file) => ['--catalog', file])]);
  const lines = await inspect({ inputs, catalog, integer, decimal, date, naming, element, depth }, again);
  console.log(lines.map(printable).join('\n'));
}

export function addInspectCommand(program: Command): void {
  const command = program
    .command('inspect')
    .description('Show the likely roots of a schema, or what an element holds')
    .argument('<inputs...>', 'Schemas, WSDLs or sample XML: files, folders, globs or URLs')
    .option('--element <name>', 'Show the tree of a global element, or of a path from one such as order/item')
    .option('--depth <levels>', 'How many levels of children, by default as many as fit', positiveNumber('--depth'));
  addFlags(command, ['catalog', 'integer', 'decimal', 'date', 'naming']).action(run);
}

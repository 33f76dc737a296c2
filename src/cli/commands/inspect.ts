import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { Command } from 'commander';
import { Diagnostics } from '../../common/diagnostics.js';
import { addFlags, optionsFromFlags } from '../flags.js';
import { UsageError } from '../report.js';
import { printable } from '../terminal.js';
import { commandLine, positiveNumber } from './shared.js';

interface Flags {
  element?: string;
  depth?: number;
  html?: string;
  catalog?: string[];
}

async function writePage(file: string, page: string): Promise<void> {
  const diagnostics = new Diagnostics();
  await mkdir(path.dirname(file), { recursive: true })
    .then(() => writeFile(file, page))
    .catch((error: Error) => diagnostics.error(file, `The page cannot be written: ${error.message}`));
  diagnostics.throwIfFailed();
  console.log(`Wrote ${printable(file)}. Open it in a browser.`);
}

async function run(inputs: string[], { element, depth, html, catalog = [] }: Flags, command: Command): Promise<void> {
  if (depth !== undefined && element === undefined) throw new UsageError('--depth needs --element');
  if (html !== undefined && element !== undefined)
    throw new UsageError('--html shows all elements; leave out --element');
  // In `--html *.xsd`, a schema stands where the page's name should.
  if (html !== undefined && !/\.html?$/i.test(html))
    throw new UsageError(`--html takes the name of the page to write, which ends in .html, not "${html}"`);
  const { inspect, inspectAsPage } = await import('../../commands/inspect/inspect.js');
  const { integer, decimal, date, naming } = optionsFromFlags(command);
  const options = { inputs, catalog, integer, decimal, date, naming, element, depth };
  if (html !== undefined) return writePage(html, await inspectAsPage(options));
  const again = commandLine(['inspect', ...inputs, ...catalog.flatMap((file) => ['--catalog', file])]);
  const lines = await inspect(options, again);
  console.log(lines.map(printable).join('\n'));
}

export function addInspectCommand(program: Command): void {
  const command = program
    .command('inspect')
    .description('Show the likely roots of a schema, or what an element holds')
    .argument('<inputs...>', 'Schemas, WSDLs or sample XML: files, folders, globs or URLs')
    .option('--element <name>', 'Show the tree of a global element, or of a path from one such as order/item')
    .option('--depth <levels>', 'How many levels of children, by default as many as fit', positiveNumber('--depth'))
    .option('--html <file>', 'Write a page on which to browse and search the whole schema');
  addFlags(command, ['catalog', 'integer', 'decimal', 'date', 'naming']).action(run);
}

import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import { Diagnostics } from '../../diagnostics.js';
import { INFERRED_FILE_NAME, inferSchema } from '../../infer/index.js';
import { findInputs } from '../../load/inputs.js';
import { identityOf } from '../../load/locations.js';
import { describeFileError } from '../../load/xml-file.js';
import { addFlags, optionsFromFlags } from '../flags.js';
import { printDiagnostics, UsageError } from '../report.js';
import { displayPath, printable } from '../terminal.js';

const COMMENT = 'Inferred by xsd-ts from sample XML. It allows only what the samples show.';

function isFolder(target: string): boolean {
  try {
    return /[\\/]$/.test(target) || statSync(target).isDirectory();
  } catch {
    return false;
  }
}

function save(files: Map<string, string>, folder: string, samples: string[], diagnostics: Diagnostics): void {
  const targets = [...files].map(([name, text]) => ({ file: path.join(folder, name), text }));
  const kept = new Set(samples.map(identityOf));
  const clash = targets.find(({ file }) => kept.has(identityOf(path.resolve(file))));
  if (clash)
    throw new UsageError(
      `The schema would overwrite the sample ${displayPath(clash.file)}`,
      'Name another file with -o.',
    );
  for (const { file, text } of targets) {
    try {
      mkdirSync(folder, { recursive: true });
      writeFileSync(file, text);
      console.log(`Wrote ${printable(displayPath(file))}`);
    } catch (error) {
      diagnostics.error(file, `Cannot write this file: ${describeFileError(error)}`, 'Name another with -o.');
    }
  }
}

async function infer(patterns: string[], { out }: { out?: string }, command: Command): Promise<void> {
  const diagnostics = new Diagnostics();
  const inputs = findInputs(patterns, diagnostics);
  for (const input of inputs.filter(({ kind }) => kind !== 'sample'))
    diagnostics.error(input.path, 'This file is no sample document', 'To generate code from it, leave out "infer".');
  diagnostics.throwIfFailed();
  const samples = inputs.map((input) => input.path);
  const schema = await inferSchema(samples, optionsFromFlags(command), diagnostics);
  diagnostics.throwIfFailed();

  const main = out === undefined || isFolder(out) ? path.join(out ?? '', INFERRED_FILE_NAME) : out;
  const files = schema!.print(path.basename(main), COMMENT);
  if (out !== undefined) save(files, path.dirname(main), samples, diagnostics);
  else if (files.size === 1) process.stdout.write(files.get(INFERRED_FILE_NAME)!);
  else
    throw new UsageError(`The samples use ${files.size} namespaces, and each needs a file`, 'Name the first with -o.');
  diagnostics.throwIfFailed();
  printDiagnostics(diagnostics.all);
}

export function addInferCommand(program: Command): void {
  const command = program
    .command('infer')
    .description('Infer a schema from sample documents')
    .argument('<samples...>', 'XML files, folders or globs')
    .option('-o, --out <file>', 'Write the schema here, and those of other namespaces beside it (default: print it)')
    .action(infer);
  addFlags(command, ['inferEnums']);
}

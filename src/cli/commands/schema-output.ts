/** Where the commands that make a schema put it. */
import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Diagnostics } from '../../common/diagnostics.js';
import { identityOf } from '../../load/locations.js';
import { describeFileError } from '../../load/xml-file.js';
import { UsageError } from '../report.js';
import { displayPath, printable } from '../terminal.js';

export interface SchemaOutput {
  /** A file or a folder. Left out, the schema is printed. */
  out: string | undefined;
  /** What the main file is called where `out` does not say. */
  defaultName: string;
  /** Text by file name, one for each namespace. */
  print: (mainName: string) => Map<string, string>;
  /** Files that must not be overwritten. */
  inputs: string[];
}

function isFolder(target: string): boolean {
  try {
    return /[\\/]$/.test(target) || statSync(target).isDirectory();
  } catch {
    return false;
  }
}

function save(files: Map<string, string>, folder: string, inputs: string[], diagnostics: Diagnostics): void {
  const targets = [...files].map(([name, text]) => ({ file: path.join(folder, name), text }));
  const kept = new Set(inputs.map(identityOf));
  const clash = targets.find(({ file }) => kept.has(identityOf(path.resolve(file))));
  if (clash)
    throw new UsageError(
      `The schema would overwrite the input ${displayPath(clash.file)}`,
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

export function deliverSchemas({ out, defaultName, print, inputs }: SchemaOutput, diagnostics: Diagnostics): void {
  const main = out === undefined || isFolder(out) ? path.join(out ?? '', defaultName) : out;
  const files = print(path.basename(main));
  if (out !== undefined) save(files, path.dirname(main), inputs, diagnostics);
  else if (files.size === 1) process.stdout.write(files.get(defaultName)!);
  else
    throw new UsageError(`The schema has ${files.size} namespaces, and each needs a file`, 'Name the first with -o.');
  diagnostics.throwIfFailed();
}

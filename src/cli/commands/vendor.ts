import path from 'node:path';
import type { Command } from 'commander';
import { Diagnostics } from '../../common/diagnostics.js';
import { DEFAULT_DOWNLOAD_LIMITS, type DownloadLimits } from '../../load/download/limits.js';
import { addFlags } from '../flags.js';
import { printDiagnostics } from '../report.js';
import { commandLine, counted, positiveNumber } from './shared.js';

interface Flags extends DownloadLimits {
  outDir?: string;
  catalog?: string[];
  check?: boolean;
}

async function check(folders: string[]): Promise<void> {
  const { checkFolder } = await import('../../load/download/manifest.js');
  for (const folder of folders)
    console.log(`${folder}: ${counted(checkFolder(folder, new Diagnostics()), 'file')}, all unchanged`);
}

async function download(inputs: string[], flags: Flags): Promise<void> {
  const { vendor } = await import('../../load/download/copy.js');
  const outDir = flags.outDir ?? (await import('../../load/download/layout.js')).defaultFolderFor(inputs[0]!);
  const diagnostics = new Diagnostics();
  const { manifest, count, removed } = await vendor({ ...flags, inputs, outDir }, diagnostics);
  printDiagnostics(diagnostics.all);
  for (const name of removed) console.log(`Removed ${path.join(outDir, name)}`);
  const files = manifest.inputs.map((input) => path.join(outDir, input));
  console.log(`Vendored ${counted(count, 'file')} into ${outDir}. Generate with:\n  ${commandLine(files)}`);
}

export function addVendorCommand(program: Command): void {
  const { timeout, maxSize, maxFiles } = DEFAULT_DOWNLOAD_LIMITS;
  const command = program
    .command('vendor')
    .description('Download a schema or WSDL with all that it imports, so that builds work offline')
    .argument('<inputs...>', 'URLs or files; with --check, vendored folders')
    .option('-o, --out-dir <folder>', 'The folder to write, by default vendor/<name of the first input>')
    .option('--timeout <seconds>', 'How long one file may take', positiveNumber('--timeout'), timeout)
    .option('--max-size <megabytes>', 'How much may be downloaded in all', positiveNumber('--max-size'), maxSize)
    .option('--max-files <count>', 'How many files may be downloaded', positiveNumber('--max-files'), maxFiles)
    .option('--check', 'Download nothing, and compare vendored folders with their checksums');
  addFlags(command, ['catalog']).action((inputs: string[], flags: Flags) =>
    flags.check ? check(inputs) : download(inputs, flags),
  );
}

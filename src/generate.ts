import path from 'node:path';
import { Diagnostics, type Diagnostic } from './diagnostics.js';
import { writeFiles } from './output/write-files.js';
import { compile, type CompileOptions } from './pipeline.js';

export interface GenerateOptions extends CompileOptions {
  /** False skips prettier. */
  format?: boolean | undefined;
}

export interface GenerateResult {
  /** The output's files, relative to `outDir`. */
  files: string[];
  warnings: Diagnostic[];
}

/** Reads schemas and writes TypeScript. Faults in the input reject with a GenerateError, and nothing is written. */
export async function generate(options: GenerateOptions): Promise<GenerateResult> {
  const diagnostics = new Diagnostics();
  const outDir = path.resolve(options.outDir);
  let { files } = await compile({ ...options, outDir }, diagnostics);
  if (options.format !== false) files = await (await import('./emit/format.js')).formatFiles(files, outDir);
  writeFiles(files, outDir);
  return { files: [...files.keys()], warnings: diagnostics.all };
}

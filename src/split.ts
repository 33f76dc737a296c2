/** The option `split`: one run of the pipeline for each entry schema, put together as one output. */
import path from 'node:path';
import { UNMATCHED } from './bind/overrides.js';
import { groupBy } from './common/collections.js';
import { Diagnostics, GenerateError, type Diagnostic } from './common/diagnostics.js';
import { findEntries } from './load/entries.js';
import type { OnSource } from './load/inputs.js';
import { RUNTIME_FOLDER } from './output/options.js';
import { compile, type Compiled, type CompileOptions } from './pipeline.js';

export interface Part extends Compiled {
  /** Relative to the output folder. */
  folder: string;
}

/** The overrides are for all entries, so one is at fault only where no entry has what it names. */
class EntryDiagnostics extends Diagnostics {
  readonly unmatched: Diagnostic[] = [];

  override add(diagnostic: Diagnostic): void {
    if (diagnostic.file === '' && diagnostic.message.endsWith(UNMATCHED)) this.unmatched.push(diagnostic);
    else super.add(diagnostic);
  }
}

/** Throws GenerateError with the faults of all entries, where any has one. */
export async function compileEntries(
  options: CompileOptions,
  diagnostics: Diagnostics,
  onSource: OnSource,
): Promise<Part[]> {
  const entries = findEntries(options, RUNTIME_FOLDER, diagnostics);
  const parts: Part[] = [];
  const unmatched: Diagnostic[] = [];
  for (const { name: folder, inputs } of entries) {
    const own = new EntryDiagnostics();
    try {
      parts.push({
        folder,
        ...(await compile({ ...options, inputs, outDir: path.join(options.outDir, folder) }, own, onSource)),
      });
    } catch (error) {
      if (!(error instanceof GenerateError)) throw error;
    }
    for (const diagnostic of own.all) diagnostics.add(diagnostic);
    unmatched.push(...new Map(own.unmatched.map((one) => [one.message, one])).values());
  }
  for (const same of groupBy(unmatched, ({ message }) => message).values())
    if (same.length === entries.length) diagnostics.add(same[0]!);
  diagnostics.throwIfFailed(options.strict);
  return parts;
}

import path from 'node:path';
import { Diagnostics, type Diagnostic } from './common/diagnostics.js';
import { findProblems } from './config/check.js';
import { findConflict, OPTIONS, type Target } from './config/options.js';
import { defaultOutDir } from './config/paths.js';
import { BOOLEAN, objectOf, resolvePaths } from './config/shape.js';
import { isUrl, withDownloadedInputs } from './load/download/inputs.js';
import { fitToProject } from './output/fit.js';
import { syncFolder, type Synced } from './output/sync.js';
import { compile } from './pipeline.js';

export interface GenerateOptions extends Target {
  /** Writes nothing, and rejects with a GenerateError that names each file that is stale, edited or missing. */
  check?: boolean | undefined;
}

export interface GenerateResult extends Synced {
  /** The output folder, as an absolute path. */
  outDir: string;
  /** The output's files, relative to `outDir`. */
  files: string[];
  warnings: Diagnostic[];
}

/** How the command line follows a run. */
export interface Observer {
  /** Called with the files that were read, also in a run that fails. */
  onSources?: ((files: string[]) => void) | undefined;
  /** `done` goes from 0 to 1, in the stages that can tell. */
  onProgress?: (stage: string, done?: number) => void;
}

export interface Outcome extends GenerateResult {
  /** How an import names the output's index. */
  entry: string;
  /** What a user would import from it first. */
  starters: string[];
}

const SHAPE = objectOf<GenerateOptions>(
  { ...OPTIONS, check: { shape: BOOLEAN, description: 'Compare the output, and write nothing' } },
  'inputs',
);

function checkOptions(options: GenerateOptions, diagnostics: Diagnostics): void {
  for (const { message, hint } of findProblems(options, SHAPE)) diagnostics.error(undefined, message, hint);
  const conflict = diagnostics.hasErrors ? undefined : findConflict(options);
  if (conflict !== undefined) diagnostics.error(undefined, conflict);
  diagnostics.throwIfFailed();
}

export async function runTarget(given: GenerateOptions, { onSources, onProgress }: Observer = {}): Promise<Outcome> {
  const diagnostics = new Diagnostics();
  checkOptions(given, diagnostics);
  const options = resolvePaths(given, SHAPE, process.cwd());
  const outDir = options.outDir ?? path.resolve(defaultOutDir(options.inputs));

  onProgress?.(options.inputs.some(isUrl) ? 'Downloading' : 'Compiling');
  const sources: string[] = [];
  const { emitted, starters, atUrls } = await withDownloadedInputs({ ...options, outDir }, async (local, atUrls) => {
    onProgress?.('Compiling');
    const { files, starters } = await compile(local, diagnostics, (source) => sources.push(source));
    return { emitted: files, starters, atUrls };
  }).finally(() => onSources?.(sources));
  const { files: fitted, entry } = await fitToProject(emitted, outDir, options);
  let files = fitted;
  if (options.format !== false) {
    const { formatFiles } = await import('./output/format/format.js');
    files = await formatFiles(fitted, outDir, diagnostics, (done) => onProgress?.('Formatting', done));
  }
  onProgress?.(options.check ? 'Comparing' : 'Writing');
  const synced = syncFolder(files, { outDir, sources, check: options.check === true }, diagnostics);
  return { outDir, files: [...files.keys()], ...synced, warnings: atUrls(diagnostics.all), entry, starters };
}

/**
 * Reads schemas and writes code. Faults in the input or the options reject with a GenerateError, and nothing is
 * written. Relative paths start from the working folder; no config file is read.
 */
export async function generate(options: GenerateOptions): Promise<GenerateResult> {
  const { outDir, files, written, removed, warnings } = await runTarget(options);
  return { outDir, files, written, removed, warnings };
}

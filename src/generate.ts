import path from 'node:path';
import { unique } from './common/collections.js';
import { Diagnostics, type Diagnostic } from './common/diagnostics.js';
import { withForwardSlashes } from './common/paths.js';
import { findProblems } from './config/check.js';
import { findConflict, OPTIONS, type Target } from './config/options.js';
import { defaultOutDir } from './config/paths.js';
import { BOOLEAN, objectOf, resolvePaths } from './config/shape.js';
import type { Files } from './emit/emit.js';
import { isUrl, withDownloadedInputs } from './load/download/inputs.js';
import { fitToProject } from './output/fit.js';
import { readManifest } from './output/manifest.js';
import { checkNames, printNameRecord } from './output/name-record.js';
import { RUNTIME_FOLDER, runtimeFolderOf } from './output/options.js';
import { adviceOnRuntime, checkFolders, printRuntimeRecord } from './output/runtime-record.js';
import { syncFolder, type Synced, type SyncOptions } from './output/sync.js';
import { compile } from './pipeline.js';
import { compileEntries, type Part } from './split.js';

export interface GenerateOptions extends Target {
  /** Writes nothing, and rejects with a GenerateError that names each file that is stale, edited or missing. */
  check?: boolean | undefined;
  /** Goes on where a name of the earlier output would come to stand for something else. */
  acceptRenames?: boolean | undefined;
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
  /** For each index in the output: how an import names it, and what a user would import from it first. */
  indexes: { entry: string; starters: string[] }[];
  /** What became of the folder that the option `runtime` names. */
  runtime?: Omit<GenerateResult, 'warnings'>;
  /** Options that would suit these inputs. */
  advice: string[];
}

const SHAPE = objectOf<GenerateOptions>(
  {
    ...OPTIONS,
    check: { shape: BOOLEAN, description: 'Compare the output, and write nothing' },
    acceptRenames: { shape: BOOLEAN, description: 'Let names change their meaning' },
  },
  'inputs',
);

function checkOptions(options: GenerateOptions, diagnostics: Diagnostics): void {
  for (const { message, hint } of findProblems(options, SHAPE)) diagnostics.error(undefined, message, hint);
  const conflict = diagnostics.hasErrors ? undefined : findConflict(options);
  if (conflict !== undefined) diagnostics.error(undefined, conflict);
  diagnostics.throwIfFailed();
}

/** The parts as one output. `shared` is where their runtime goes, relative to the output folder. */
async function assemble(parts: Part[], options: Target, shared: string | undefined): Promise<Files> {
  if (!options.split && shared === undefined) return parts[0]!.files;
  const [{ relocate }, { runtimeFiles }] = await Promise.all([
    import('./output/shared-runtime.js'),
    import('./emit/runtime/files.js'),
  ]);
  // Other outputs may need the parts that this one does not.
  const whole = shared === undefined ? [] : runtimeFiles({});
  return new Map(
    parts.flatMap(({ files, folder }) => {
      const runtime = shared ?? path.posix.join(options.runtime === 'copy' ? folder : '', RUNTIME_FOLDER);
      return [...relocate(new Map([...files, ...whole]), folder, runtime)];
    }),
  );
}

export async function runTarget(given: GenerateOptions, { onSources, onProgress }: Observer = {}): Promise<Outcome> {
  const diagnostics = new Diagnostics();
  checkOptions(given, diagnostics);
  const options = resolvePaths(given, SHAPE, process.cwd());
  const outDir = options.outDir ?? path.resolve(defaultOutDir(options.inputs));
  // Types alone need so little of the runtime that they keep their own.
  const runtimeDir = options.typesOnly ? undefined : runtimeFolderOf(options);
  const shared = runtimeDir && withForwardSlashes(path.relative(outDir, runtimeDir));
  if (shared === '' || path.isAbsolute(shared ?? ''))
    diagnostics.error(undefined, 'The option "runtime" must name another folder than the output, on the same drive');
  else checkFolders(outDir, runtimeDir, diagnostics);
  diagnostics.throwIfFailed();

  onProgress?.(options.inputs.some(isUrl) ? 'Downloading' : 'Compiling');
  const sources: string[] = [];
  const onSource = (source: string): number => sources.push(source);
  const { parts, atUrls } = await withDownloadedInputs({ ...options, outDir }, async (local, atUrls) => {
    onProgress?.('Compiling');
    if (options.split) return { parts: await compileEntries(local, diagnostics, onSource), atUrls };
    return { parts: [{ folder: '', ...(await compile(local, diagnostics, onSource)) }], atUrls };
  }).finally(() => onSources?.(sources));
  const names = parts.flatMap(({ folder, names: groups }) =>
    groups.map((group) => (folder === '' ? group : Object.assign(group, { label: `${group.label} of ${folder}` }))),
  );
  if (!options.acceptRenames) checkNames(names, readManifest(outDir), outDir, diagnostics);
  diagnostics.throwIfFailed();
  const { files: fitted, entry } = await fitToProject(await assemble(parts, options, shared), outDir, options);
  let files = fitted;
  if (options.format !== false) {
    const { formatFiles } = await import('./output/format/format.js');
    files = await formatFiles(fitted, outDir, diagnostics, (done) => onProgress?.('Formatting', done));
  }

  onProgress?.(options.check ? 'Comparing' : 'Writing');
  const check = options.check === true;
  const sync = (folder: string, own: Files, more: Partial<SyncOptions>): Omit<GenerateResult, 'warnings'> => ({
    outDir: folder,
    files: [...own.keys()],
    ...syncFolder(own, { outDir: folder, sources, check, ...more }, diagnostics),
  });
  const output: Files = new Map();
  const runtime: Files = new Map();
  for (const [name, text] of files) {
    if (shared !== undefined && name.startsWith(`${shared}/`)) runtime.set(name.slice(shared.length + 1), text);
    else output.set(name, text);
  }
  const runtimeAdvice = runtimeDir ? adviceOnRuntime(runtimeDir, options) : [];
  // The runtime is written last, since the output may remove its own former copy from that very folder.
  if (runtimeDir && !check) sync(runtimeDir, runtime, { isTrial: true });
  return {
    ...sync(outDir, output, { notes: printNameRecord(names) }),
    ...(runtimeDir && { runtime: sync(runtimeDir, runtime, { notes: printRuntimeRecord(options) }) }),
    warnings: atUrls(diagnostics.all),
    indexes: parts.map(({ folder, starters }) => ({ entry: path.posix.join(folder, entry), starters })),
    advice: [...unique(parts.flatMap(({ advice }) => advice)), ...runtimeAdvice],
  };
}

/**
 * Reads schemas and writes code. Faults in the input or the options reject with a GenerateError, and nothing is
 * written. Relative paths start from the working folder; no config file is read.
 */
export async function generate(options: GenerateOptions): Promise<GenerateResult> {
  const { outDir, files, written, removed, warnings } = await runTarget(options);
  return { outDir, files, written, removed, warnings };
}

/** Marks a shared runtime's folder in its manifest, so that a run for one output does not break another unnoticed. */
import type { Diagnostics } from '../common/diagnostics.js';
import { readManifest } from './manifest.js';
import type { OutputOptions } from './options.js';

const MARK = '# shared runtime: ';

/** What the outputs that share a runtime must agree on to be able to import it. */
export function settingsOf({ emit = 'ts', module = 'esm', importExtension = 'js' }: OutputOptions): string {
  return emit === 'js' ? `--emit js --module ${module}` : `--emit ts --import-extension ${importExtension}`;
}

/** Undefined where the folder holds no shared runtime. */
function recordedSettings(folder: string): string | undefined {
  const lines = readManifest(folder).split(/\r?\n/);
  return lines.find((line) => line.startsWith(MARK))?.slice(MARK.length);
}

export function printRuntimeRecord(options: OutputOptions): string[] {
  return [MARK + settingsOf(options)];
}

/** An output and a runtime in one folder would each remove the other's files. */
export function checkFolders(outDir: string, runtimeDir: string | undefined, diagnostics: Diagnostics): void {
  const hint = 'Name another folder, or delete this one if it is no longer needed.';
  if (recordedSettings(outDir) !== undefined)
    diagnostics.error(outDir, 'This folder holds a shared runtime, which the output would replace', hint);
  if (runtimeDir !== undefined && readManifest(runtimeDir) !== '' && recordedSettings(runtimeDir) === undefined)
    diagnostics.error(runtimeDir, 'This folder holds an output, which the runtime would replace', hint);
}

/** A run cannot see the other outputs that share the runtime, so it can only point at them. */
export function adviceOnRuntime(runtimeDir: string, options: OutputOptions): string[] {
  const [before, now] = [recordedSettings(runtimeDir), settingsOf(options)];
  if (before === undefined || before === now) return [];
  return [`The shared runtime was written with ${before}. Generate any other output that uses it again, with ${now}.`];
}

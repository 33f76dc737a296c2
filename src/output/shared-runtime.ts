/** Lets several outputs import one copy of the runtime. */
import path from 'node:path';
import type { Files } from '../emit/emit.js';
import { isRuntimeFile } from './imports.js';
import { RUNTIME_FOLDER } from './options.js';
import { mapSpecifiers } from './specifiers.js';

/**
 * Moves an output into the folder `to`, and its runtime into `runtime`. Both are relative to the folder that the
 * result's paths are relative to, and `runtime` may lie outside that.
 */
export function relocate(files: Files, to: string, runtime: string): Files {
  const moved = (name: string): string =>
    isRuntimeFile(name) ? path.posix.join(runtime, name.slice(RUNTIME_FOLDER.length)) : path.posix.join(to, name);
  const redirect = (name: string, specifier: string): string => {
    const target = path.posix.join(path.posix.dirname(name), specifier);
    if (!specifier.startsWith('.') || !isRuntimeFile(target)) return specifier;
    const up = '../'.repeat(moved(name).split('/').length - 1);
    return (up + moved(target)).replace(/^(?!\.\.\/)/, './');
  };
  return new Map(
    [...files].map(([name, text]) => {
      const mayImport = name.endsWith('.ts') && !isRuntimeFile(name) && text.includes(`${RUNTIME_FOLDER}/`);
      return [moved(name), mayImport ? mapSpecifiers(text, (specifier) => redirect(name, specifier)) : text];
    }),
  );
}

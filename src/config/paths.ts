/** The kinds of text that name files. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import { convertPathToPattern, isDynamicPattern } from 'tinyglobby';
import { withForwardSlashes } from '../common/paths.js';
import { isRemote } from '../load/locations.js';
import type { Shape } from './shape.js';

export function isGlob(input: string): boolean {
  return !isRemote(input) && !existsSync(input) && isDynamicPattern(withForwardSlashes(input));
}

function resolveInput(input: string, folder: string): string {
  if (isRemote(input) || path.isAbsolute(input)) return input;
  const resolved = path.resolve(folder, input);
  const pattern = withForwardSlashes(input);
  if (existsSync(resolved) || !isDynamicPattern(pattern)) return resolved;
  // Only the input is a pattern: brackets in the folder's name are not.
  const base = path.relative('.', folder);
  return base === '' ? input : path.posix.join(convertPathToPattern(base), pattern);
}

/** A package stays as it is. A file goes by the name that an import would give it. */
function resolveModule(module: string, folder: string): string {
  if (!/^\.{1,2}[\\/]/.test(module) && !path.isAbsolute(module)) return module;
  const file = path.resolve(folder, module);
  return existsSync(`${file}.ts`) ? `${file}.js` : file.replace(/\.([cm]?)tsx?$/, '.$1js');
}

export const PATH: Shape = { kind: 'text', resolve: (file, folder) => path.resolve(folder, file) };
export const INPUT: Shape = { kind: 'text', resolve: resolveInput };
export const MODULE: Shape = { kind: 'text', resolve: resolveModule };

/** What an input is called: its file without the extension, or the folder that a glob starts from. */
function nameOf(input: string): string {
  if (isRemote(input) && URL.canParse(input)) {
    const { pathname, hostname } = new URL(input);
    return path.posix.parse(pathname).name.replace(/%[\da-f]{2}|[^\w.-]/gi, '-') || hostname.replace(/[^\w.-]/g, '-');
  }
  let plain = withForwardSlashes(input);
  while (isGlob(plain)) plain = path.posix.dirname(plain);
  const { name, base } = path.parse(path.resolve(plain));
  // The dot in a folder's name starts no extension.
  return isGlob(input) || existsSync(`${input}/.`) ? base : name;
}

/** Where output goes when no folder is named, relative to the config or the working folder. */
export function defaultOutDir(inputs: readonly string[]): string {
  return path.join('generated', nameOf(inputs[0] ?? '').replace(/^\.+/, '') || 'schema');
}

import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Prettier from 'prettier';

export type Formatter = Pick<typeof Prettier, 'format' | 'resolveConfig' | 'clearConfigCache'>;

/** Earlier versions cannot parse the output. */
const USABLE_VERSION = /^(?:2\.8|[3-9]|\d\d+)\./;

/** The prettier of the project that holds a folder, since versions format differently; failing that, our own. */
export function findPrettier(folder: string): string {
  try {
    const require = createRequire(path.join(folder, 'index.js'));
    const { version } = require('prettier/package.json') as { version: string };
    if (USABLE_VERSION.test(version)) return pathToFileURL(require.resolve('prettier')).href;
  } catch {
    // The project has none.
  }
  return 'prettier';
}

export async function loadPrettier(specifier: string): Promise<Formatter> {
  const loaded = (await import(specifier)) as Formatter & { default?: Formatter };
  return loaded.default ?? loaded;
}

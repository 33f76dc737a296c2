import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { isGenerated } from '../common/generated-mark.js';
import type { Files } from '../emit/emit.js';
import { identityOf } from '../load/locations.js';
import { MANIFEST_NAME, parseManifest, printManifest, staysInside } from './manifest.js';

export interface Change {
  name: string;
  /**
   * - `line-ends`: it has LF where CRLF is wanted. The reverse is git's doing on Windows, and is no change.
   * - `foreign`: a file that was not generated stands in its place.
   * - `obsolete`: it was generated once, and is no longer.
   */
  state: 'missing' | 'different' | 'line-ends' | 'foreign' | 'obsolete';
}

/** How a folder differs from what it should hold. */
export interface Plan {
  outDir: string;
  /** The output, with its manifest. */
  files: Files;
  changes: Change[];
}

function readIfPresent(file: string): string | undefined {
  try {
    return readFileSync(file, 'utf8');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    // Node leaves the path out where the read fails after the open.
    throw Object.assign(error as Error, { path: file });
  }
}

function stateOf(found: string | undefined, wanted: string, isListed: boolean): Change['state'] | undefined {
  if (found === undefined) return 'missing';
  if (found === wanted) return undefined;
  if (found.replaceAll('\r\n', '\n') !== wanted.replaceAll('\r\n', '\n'))
    return isGenerated(found, isListed) ? 'different' : 'foreign';
  return wanted.includes('\r\n') ? 'line-ends' : undefined;
}

/** `sources` are the files that the run read. One of them may be a schema that an earlier run inferred. */
export function planChanges(
  output: Files,
  outDir: string,
  sources: readonly string[],
  notes?: readonly string[],
): Plan {
  const escaping = [...output.keys()].find((name) => !staysInside(name));
  if (escaping !== undefined) throw new Error(`The generated file ${escaping} lies outside the output folder`);
  const files: Files = new Map([...output, [MANIFEST_NAME, printManifest(output.keys(), notes)]]);
  const exists = existsSync(outDir);
  const read = (name: string): string | undefined => (exists ? readIfPresent(path.join(outDir, name)) : undefined);

  const listed = new Set([MANIFEST_NAME, ...parseManifest(read(MANIFEST_NAME) ?? '')]);
  const former = [...listed].filter((name) => !files.has(name));
  const inputs = new Set(former.length > 0 ? sources.map(identityOf) : []);
  const obsolete = former.filter((name) => {
    const text = read(name);
    return text !== undefined && isGenerated(text, true) && !inputs.has(identityOf(path.join(outDir, name)));
  });
  // Where the file system ignores case, removing Order/types.ts removes order/types.ts.
  const vacated = new Set(obsolete.map((name) => name.toLowerCase()));
  const changes = obsolete.map((name): Change => ({ name, state: 'obsolete' }));
  for (const [name, text] of files) {
    const state =
      stateOf(read(name), text, listed.has(name)) ?? (vacated.has(name.toLowerCase()) ? 'missing' : undefined);
    if (state !== undefined) changes.push({ name, state });
  }
  return { outDir, files, changes };
}

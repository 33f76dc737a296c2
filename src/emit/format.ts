import path from 'node:path';
import * as prettier from 'prettier';
import type { Diagnostics } from '../diagnostics.js';
import type { Files } from './emit.js';

/** Formats files as prettier would where they are going, so that the user's own check finds nothing to change. */
export async function formatFiles(
  files: Files,
  outDir: string,
  _diagnostics: Diagnostics,
  onProgress?: (done: number) => void,
): Promise<Files> {
  const formatted: Files = new Map();
  for (const [name, text] of files) {
    const filepath = path.join(outDir, name);
    const config = await prettier.resolveConfig(filepath, { editorconfig: true });
    // The parser called typescript is twenty times slower on large files.
    formatted.set(
      name,
      /\.([cm]?[jt]s|json)$/.test(name)
        ? await prettier.format(text, { ...config, filepath, parser: name.endsWith('.json') ? 'json' : 'babel-ts' })
        : text,
    );
    onProgress?.(formatted.size / files.size);
  }
  return formatted;
}

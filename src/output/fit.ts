/** The passes that fit the emitter's output to the user's project, in their order. */
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { foldersUpFrom } from '../common/paths.js';
import type { Files } from '../emit/emit.js';
import type { JavaScriptStyle } from './javascript.js';
import type { OutputOptions } from './options.js';

export interface Fitted {
  files: Files;
  /** How an import names the output's index. */
  entry: string;
}

function packageFormatAt(outDir: string): JavaScriptStyle['module'] {
  for (const folder of foldersUpFrom(outDir)) {
    try {
      const text = readFileSync(path.join(folder, 'package.json'), 'utf8');
      return (JSON.parse(text.trimStart()) as { type?: unknown }).type === 'module' ? 'esm' : 'cjs';
    } catch {
      // No package starts in this folder.
    }
  }
  return 'cjs';
}

/** `.js` where Node would read that as the wanted format, and otherwise the extension that names the format. */
function javaScriptStyle(module: JavaScriptStyle['module'], outDir: string): JavaScriptStyle {
  return { module, extension: packageFormatAt(outDir) === module ? '.js' : module === 'esm' ? '.mjs' : '.cjs' };
}

export async function fitToProject(emitted: Files, outDir: string, options: OutputOptions): Promise<Fitted> {
  const javaScript = options.emit === 'js' ? javaScriptStyle(options.module ?? 'esm', outDir) : undefined;
  const extension = javaScript?.extension ?? { js: '.js', ts: '.ts', none: '' }[options.importExtension ?? 'js'];
  const usesRuntimePackage = options.runtime === 'package';
  const entry = `index${extension}`;
  if (extension === '.js' && !usesRuntimePackage && !javaScript) return { files: emitted, entry };

  // The passes need ts-morph, which is slow to load.
  const { isRuntimeFile, restyleImports } = await import('./imports.js');
  const files = restyleImports(emitted, { outDir, extension, usesRuntimePackage });
  if (javaScript === undefined) return { files, entry };
  const runtime = new Map(usesRuntimePackage ? [...emitted].filter(([name]) => isRuntimeFile(name)) : []);
  return { files: (await import('./javascript.js')).toJavaScript(files, runtime, javaScript), entry };
}

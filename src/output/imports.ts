import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Files } from '../emit/emit.js';
import { RUNTIME_FOLDER } from './options.js';
import { mapSpecifiers } from './specifiers.js';

export const RUNTIME_PACKAGE = 'xsd-ts/runtime';

export function isRuntimeFile(name: string): boolean {
  return name.startsWith(`${RUNTIME_FOLDER}/`);
}

export interface ImportStyle {
  outDir: string;
  /** What stands for `.js` in an import of a generated module. */
  extension: string;
  usesRuntimePackage: boolean;
}

/** The package exports the index of the runtime, and that of each folder in it that has one. */
function packageSpecifier(module: string): string {
  const entry = /^runtime((?:\/[^/]+)?)\/index\.ts$/.exec(module);
  if (entry === null) throw new Error(`Generated code imports ${module}, which the package does not export`);
  return RUNTIME_PACKAGE + entry[1];
}

/** An import of the user's own module follows the style, as far as that module's extension allows. */
function foreignSpecifier(specifier: string, file: string, extension: string): string {
  if (extension === '') return specifier.replace(/\.js$/, '');
  const asSource = (name: string): string[] => [name.replace(/\.([cm]?)js$/, '.$1ts'), name.replace(/\.js$/, '.tsx')];
  const found = extension === '.ts' ? asSource(file).findIndex((source) => existsSync(source)) : -1;
  return asSource(specifier)[found] ?? specifier;
}

/** Rewrites the relative imports of the output, which all end in `.js` as they come from the emitter. */
export function restyleImports(files: Files, { outDir, extension, usesRuntimePackage }: ImportStyle): Files {
  const restyle = (name: string, specifier: string): string => {
    if (!/^\.{1,2}\//.test(specifier)) return specifier;
    const target = path.posix.join(path.posix.dirname(name), specifier);
    const module = target.replace(/\.js$/, '.ts');
    if (!files.has(module)) return foreignSpecifier(specifier, path.join(outDir, target), extension);
    return usesRuntimePackage && isRuntimeFile(module)
      ? packageSpecifier(module)
      : specifier.replace(/\.js$/, extension);
  };
  const kept = [...files].filter(([name]) => !(usesRuntimePackage && isRuntimeFile(name)));
  return new Map(
    kept.map(([name, text]) => [
      name,
      name.endsWith('.ts') ? mapSpecifiers(text, (specifier) => restyle(name, specifier)) : text,
    ]),
  );
}

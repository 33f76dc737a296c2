/** Offers all of index.ts under a dotted name too, as xsd.exe's `/namespace` does. */
import type { Binding } from '../bind/model.js';
import { code, id } from './code.js';
import type { Addition } from './emit.js';
import { GeneratedFile } from './generated-file.js';
import type { EmitOptions } from './options.js';

/** One module for each part: TypeScript's own `namespace` is not erasable syntax. */
export function printNamespace(dottedName: string, binding: Binding, options: EmitOptions): Addition {
  const parts = dottedName.split('.');
  const paths = parts.map((_, i) => ['namespace', ...parts.slice(0, i)].join('.'));
  const files = parts.map((part, i): [string, string] => {
    const file = new GeneratedFile(paths[i]!, binding, options);
    return [
      `${file.path}.ts`,
      file.print(code`export * as ${id(part)} from ${file.specifierOf(paths[i + 1] ?? 'index')};`),
    ];
  });
  return { files: new Map(files), exports: [paths[0]!] };
}

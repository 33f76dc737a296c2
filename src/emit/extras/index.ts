/** Output that builds on the classes and codecs, and that nothing else imports. */
import type { Binding } from '../../bind/model.js';
import type { Addition } from '../emit.js';
import { GeneratedFile } from '../generated-file.js';
import type { EmitOptions } from '../options.js';
import { printJson } from './json.js';
import { printNode } from './node.js';

export function extras(binding: Binding, options: EmitOptions): Addition[] {
  if (options.typesOnly) return [];
  // Each has a folder of the runtime with its own name.
  const addition = (name: string, print: (file: GeneratedFile) => string): Addition => ({
    files: new Map([[`${name}.ts`, print(new GeneratedFile(name, binding, options))]]),
    runtime: [name],
  });
  return [
    addition('node', printNode),
    ...(options.json ? [{ ...addition('json', printJson), exports: ['json'] }] : []),
  ];
}

import { GenerateError, type Diagnostics } from '../diagnostics.js';
import type { Compiled } from '../front-end.js';
import type { CompileOptions, OnSource } from '../pipeline.js';

export interface CodeFirstOptions {
  /** The exported TypeScript types to map. Left out, all of them. */
  types?: readonly string[] | undefined;
}

export function compileModels(
  paths: string[],
  _options: CompileOptions,
  diagnostics: Diagnostics,
  _onSource?: OnSource,
): Compiled {
  diagnostics.error(paths[0], 'This file is no schema');
  throw new GenerateError(diagnostics.all);
}

import type { Diagnostics } from '../diagnostics.js';
import type { FrontEnd } from '../front-end.js';

export interface InferOptions {
  /** Infers enumerations from sample XML. */
  inferEnums?: boolean | undefined;
}

export function fromSamples(paths: string[], _options: InferOptions, diagnostics: Diagnostics): Promise<FrontEnd> {
  diagnostics.error(paths[0], 'This file is no schema');
  return Promise.resolve({ schemas: [] });
}

/** Validates documents with the code that xsd-ts would generate for their schemas. */
import { readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import type { Issue, ValidateOptions } from '../../../templates/index.js';
import type { Diagnostic, Diagnostics } from '../../common/diagnostics.js';
import { VALIDATION_PATH } from '../../emit/validation.js';
import { withDownloadedInputs } from '../../load/download/inputs.js';
import { describeFileError } from '../../load/xml-file.js';
import { compile, type LoadOptions } from '../../pipeline.js';
import { STANDARD_INPUT } from './arguments.js';
import { runOutput } from './run-output.js';

export type Validator = (xml: Uint8Array, options?: ValidateOptions) => Issue[];

/** Throws GenerateError where the schemas have faults. */
export function compileValidator(
  options: LoadOptions,
  diagnostics: Diagnostics,
): Promise<{ validator: Validator; warnings: Diagnostic[] }> {
  return withDownloadedInputs(options, async (local, atUrls) => {
    const { files } = await compile({ ...local, outDir: '.' }, diagnostics);
    const validator = runOutput(files, VALIDATION_PATH)['validateDocument'] as Validator;
    return { validator, warnings: atUrls(diagnostics.all) };
  });
}

export async function readDocument(file: string, diagnostics: Diagnostics): Promise<Uint8Array | undefined> {
  try {
    return file === STANDARD_INPUT ? await buffer(process.stdin) : readFileSync(file);
  } catch (error) {
    diagnostics.error(file, `Cannot read this file: ${describeFileError(error)}`);
    return undefined;
  }
}

/** Validates documents with the code that xsd-ts would generate for their schemas. */
import { readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import type { RuleIssue, RuleOptions } from '../../../templates/xpath/index.js';
import type { Diagnostic, Diagnostics } from '../../common/diagnostics.js';
import { RULES_PATH } from '../../emit/rules/index.js';
import { VALIDATION_PATH } from '../../emit/validation.js';
import { withDownloadedInputs } from '../../load/download/inputs.js';
import { describeFileError } from '../../load/xml-file.js';
import { compile, type LoadOptions } from '../../pipeline.js';
import { STANDARD_INPUT } from './arguments.js';
import { runOutput } from './run-output.js';

export type Validator = (xml: Uint8Array, options?: RuleOptions) => RuleIssue[];

/** Whether an issue comes from a rule that is marked as no error. */
export function isWarning({ flag, role }: RuleIssue): boolean {
  const severity = [flag, role].find((word) =>
    /^(?:fatal|error|warn(?:ing)?|info(?:rmation(?:al)?)?)$/i.test(word ?? ''),
  );
  return /^(?:warn|info)/i.test(severity ?? '');
}

/** Throws GenerateError where the schemas or the rules have faults. */
export function compileValidator(
  options: LoadOptions,
  diagnostics: Diagnostics,
  rules: readonly string[] = [],
): Promise<{ validator: Validator; warnings: Diagnostic[] }> {
  return withDownloadedInputs({ ...options, inputs: [...options.inputs, ...rules] }, async (local, atUrls) => {
    const { files } = await compile({ ...local, outDir: '.' }, diagnostics);
    const bySchema = options.inputs.length > 0 && (runOutput(files, VALIDATION_PATH)['validateDocument'] as Validator);
    const byRules = files.has(`${RULES_PATH}.ts`) && (Object.values(runOutput(files, RULES_PATH))[0] as Validator);
    const validator: Validator = (xml, settings) => {
      const issues = bySchema ? bySchema(xml, settings) : [];
      const isUnreadable = issues.some(({ code }) => code === 'malformed-xml' || code === 'bad-encoding');
      return byRules && !isUnreadable ? [...issues, ...byRules(xml, settings)] : issues;
    };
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

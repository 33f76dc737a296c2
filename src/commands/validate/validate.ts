/** Validates documents with the code that xsd-ts would generate for their schemas. */
import type { Declarations, Issue, ValidateOptions } from '../../../templates/index.js';
import { schemaIndexOf } from '../../../templates/validate/declarations.js';
import { findIssues, validate } from '../../../templates/validate/validator.js';
import type { RuleIssue, RuleOptions } from '../../../templates/xpath/index.js';
import type { Diagnostic, Diagnostics } from '../../common/diagnostics.js';
import { RULES_PATH } from '../../emit/rules/index.js';
import { VALIDATION_PATH } from '../../emit/validation.js';
import { withDownloadedInputs } from '../../load/download/inputs.js';
import { compile, type LoadOptions } from '../../pipeline.js';
import type { DocumentBytes } from './document-bytes.js';
import { runOutput } from './run-output.js';
import { StreamingValidator } from './streaming.js';

export type Validator = (xml: DocumentBytes, options?: RuleOptions) => RuleIssue[];

/** Stands in for the runtime's `validate`, and also takes chunks. */
function validateBytes(bytes: DocumentBytes, declare: () => Declarations, options: ValidateOptions = {}): Issue[] {
  if (bytes instanceof Uint8Array) return validate(bytes, declare, options);
  const schema = schemaIndexOf(declare);
  const Streaming = schema.withAssertions(StreamingValidator);
  return findIssues((reading) => new Streaming(bytes, schema, reading), options);
}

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
    const bySchema =
      options.inputs.length > 0 &&
      (runOutput(files, VALIDATION_PATH, { validate: validateBytes })['validateDocument'] as Validator);
    const byRules = files.has(`${RULES_PATH}.ts`) && (Object.values(runOutput(files, RULES_PATH))[0] as Validator);
    const validator: Validator = (bytes, settings) => {
      // Rules can look anywhere in a document, so they need all of it.
      const xml = byRules && !(bytes instanceof Uint8Array) ? Buffer.concat([...bytes]) : bytes;
      const issues = bySchema ? bySchema(xml, settings) : [];
      const isUnreadable = issues.some(({ code }) => code === 'malformed-xml' || code === 'bad-encoding');
      return byRules && !isUnreadable ? [...issues, ...byRules(xml, settings)] : issues;
    };
    return { validator, warnings: atUrls(diagnostics.all) };
  });
}

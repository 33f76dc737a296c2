import { InvalidArgumentError, type Command } from 'commander';
import { DEFAULT_LIMITS, type Limits } from '../../../templates/limits.js';
import type { RuleIssue } from '../../../templates/xpath/index.js';
import { describePlace, Diagnostics } from '../../common/diagnostics.js';
import { addFlags } from '../flags.js';
import { EXIT, printDiagnostics, UsageError } from '../report.js';
import { displayPath, printable } from '../terminal.js';
import { counted } from './shared.js';

const USAGE = 'Name both, as in: xsd-ts validate order.xsd order.xml';

interface Flags {
  json?: boolean;
  catalog?: string[];
  strict?: boolean;
  phase?: string;
  limit?: Partial<Limits>;
}

/** What `--json` prints for each issue. */
type Finding = { file: string } & Omit<RuleIssue, 'element' | 'attribute' | 'target'>;

function addLimit(text: string, earlier: Partial<Limits> = {}): Partial<Limits> {
  const [, name = '', value] = /^(\w+)=(\d+)$/.exec(text) ?? [];
  if (Object.hasOwn(DEFAULT_LIMITS, name) && Number(value) > 0) return { ...earlier, [name]: Number(value) };
  throw new InvalidArgumentError(`Write it as depth=5000, with one of ${Object.keys(DEFAULT_LIMITS).join(', ')}.`);
}

function describeFinding(finding: Finding, isWarning: boolean): string {
  const { message, code, path, rule, diagnostics = [] } = finding;
  const severity = isWarning ? 'warning' : 'error';
  const first = `${describePlace(finding)}: ${severity}: ${message} (${code}${rule ? ` ${rule}` : ''}${path && ` at ${path}`})`;
  return [first, ...diagnostics.map((diagnostic) => `  ${diagnostic.message}`)].map(printable).join('\n');
}

async function validate(patterns: string[], { json, catalog, strict, phase, limit = {} }: Flags): Promise<void> {
  const { sortArguments } = await import('../../commands/validate/arguments.js');
  const { schemas, rules, documents } = sortArguments(patterns, new Diagnostics());
  if (schemas.length + rules.length === 0)
    throw new UsageError('None of these files is a schema or a WSDL, or Schematron', USAGE);
  if (documents.length === 0) throw new UsageError('There is no document to validate', USAGE);
  const { compileValidator, isWarning } = await import('../../commands/validate/validate.js');
  const { withBytesOf } = await import('../../commands/validate/document-bytes.js');
  const { validator, warnings } = await compileValidator(
    { inputs: schemas, catalog, strict },
    new Diagnostics(),
    rules,
  );
  printDiagnostics(warnings);

  const unread = new Diagnostics();
  const results: Finding[][] = [];
  for (const document of documents) {
    const file = displayPath(document);
    const issues = withBytesOf(document, unread, (bytes) => validator(bytes, { limits: limit, phase }));
    if (issues === undefined) continue;
    const findings = issues.map((issue): Finding => {
      const { line, column, code, path, message } = issue;
      // Only the issues of rules have more to print.
      return { file, line, column, code, path, message, ...(code.startsWith('rule-') && issue) };
    });
    results.push(findings);
    if (!json)
      console.log(
        findings.map((one) => describeFinding(one, isWarning(one))).join('\n') || printable(`${file}: valid`),
      );
  }
  const [all, invalid] = [results.flat(), results.filter((findings) => findings.length > 0).length];
  if (json) console.log(JSON.stringify(all));
  else if (invalid > 0)
    console.error(`Found ${counted(all.length, 'issue')} in ${invalid} of ${counted(results.length, 'document')}.`);
  unread.throwIfFailed();
  if (!all.every(isWarning)) process.exitCode = EXIT.faults;
}

export function addValidateCommand(program: Command): void {
  const command = program
    .command('validate')
    .description('Check XML documents against their schemas and Schematron rules')
    .argument('<files...>', 'Schemas, rules and documents in any order: files, folders or globs; - for standard input')
    .option('--json', 'Print the issues as one JSON array')
    .option('--phase <id>', 'Run this phase of the Schematron rules')
    .option('--limit <name=value>', 'Change a limit on documents, such as depth=5000 (repeatable)', addLimit);
  addFlags(command, ['catalog', 'strict']).action(validate);
}

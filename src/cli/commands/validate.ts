import { InvalidArgumentError, type Command } from 'commander';
import type { Issue } from '../../../templates/errors.js';
import { DEFAULT_LIMITS, type Limits } from '../../../templates/limits.js';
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
  limit?: Partial<Limits>;
}

/** What `--json` prints for each issue. */
type Finding = { file: string } & Pick<Issue, 'line' | 'column' | 'code' | 'path' | 'message'>;

function addLimit(text: string, earlier: Partial<Limits> = {}): Partial<Limits> {
  const [, name = '', value] = /^(\w+)=(\d+)$/.exec(text) ?? [];
  if (Object.hasOwn(DEFAULT_LIMITS, name) && Number(value) > 0) return { ...earlier, [name]: Number(value) };
  throw new InvalidArgumentError(`Write it as depth=5000, with one of ${Object.keys(DEFAULT_LIMITS).join(', ')}.`);
}

function describeFinding(finding: Finding): string {
  const { message, code, path } = finding;
  return printable(`${describePlace(finding)}: error: ${message} (${code}${path && ` at ${path}`})`);
}

async function validate(patterns: string[], { json, catalog, strict, limit = {} }: Flags): Promise<void> {
  const { sortArguments } = await import('../../commands/validate/arguments.js');
  const { schemas, documents } = sortArguments(patterns, new Diagnostics());
  if (schemas.length === 0) throw new UsageError('None of these files is a schema or a WSDL', USAGE);
  if (documents.length === 0) throw new UsageError('There is no document to validate', USAGE);
  const { compileValidator, readDocument } = await import('../../commands/validate/validate.js');
  const { validator, warnings } = await compileValidator({ inputs: schemas, catalog, strict }, new Diagnostics());
  printDiagnostics(warnings);

  const unread = new Diagnostics();
  const results: Finding[][] = [];
  for (const document of documents) {
    const [file, bytes] = [displayPath(document), await readDocument(document, unread)];
    if (bytes === undefined) continue;
    const findings = validator(bytes, { limits: limit }).map(({ line, column, code, path, message }): Finding => ({
      file,
      line,
      column,
      code,
      path,
      message,
    }));
    results.push(findings);
    if (!json) console.log(findings.map(describeFinding).join('\n') || printable(`${file}: valid`));
  }
  const [all, invalid] = [results.flat(), results.filter((findings) => findings.length > 0).length];
  if (json) console.log(JSON.stringify(all));
  else if (invalid > 0)
    console.error(`Found ${counted(all.length, 'issue')} in ${invalid} of ${counted(results.length, 'document')}.`);
  unread.throwIfFailed();
  if (invalid > 0) process.exitCode = EXIT.faults;
}

export function addValidateCommand(program: Command): void {
  const command = program
    .command('validate')
    .description('Check XML documents against their schemas')
    .argument('<files...>', 'Schemas and documents in any order: files, folders or globs; - for standard input')
    .option('--json', 'Print the issues as one JSON array')
    .option('--limit <name=value>', 'Change a limit on documents, such as depth=5000 (repeatable)', addLimit);
  addFlags(command, ['catalog', 'strict']).action(validate);
}

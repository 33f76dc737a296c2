/** One run over all targets, and its report. */
import { Diagnostics, GenerateError, type Diagnostic } from '../common/diagnostics.js';
import { runTarget, type Observer } from '../generate.js';
import { EXIT, printDiagnostics, UsageError, type DiagnosticFormat } from './report.js';
import { summarize } from './summary.js';
import { planJobs, type Job, type Request } from './targets.js';
import { displayPath, printable, Progress } from './terminal.js';

export interface Settings {
  check?: boolean | undefined;
  acceptRenames?: boolean | undefined;
  quiet?: boolean | undefined;
  diagnostics: DiagnosticFormat;
}

export interface Report {
  exitCode: number;
  diagnostics: readonly Diagnostic[];
  summary: string[];
  explanation?: string[] | undefined;
}

/** A fault with no file is in an option. Where that came from the config, the name that it quotes is found there. */
function placeInConfig(diagnostic: Diagnostic, { search }: Job): Diagnostic {
  const quoted = diagnostic.file === '' ? /"([^"]*)"/.exec(diagnostic.message)?.[1] : undefined;
  const position = quoted === undefined ? undefined : search?.(quoted);
  return position ? { ...diagnostic, ...new Diagnostics().locate(position) } : diagnostic;
}

export async function runJob(job: Job, settings: Settings, onSources?: Observer['onSources']): Promise<Report> {
  const { check = false, acceptRenames, quiet = false } = settings;
  const progress = new Progress(!quiet);
  const onProgress = (stage: string, done?: number): void =>
    progress.show(stage, displayPath(job.options.outDir), done);
  const placed = (found: Diagnostic[]): Diagnostic[] => found.map((diagnostic) => placeInConfig(diagnostic, job));
  const notes = job.note === undefined ? [] : [job.note];
  try {
    const outcome = await runTarget({ ...job.options, check, acceptRenames }, { onSources, onProgress });
    const summary = [...notes, ...summarize(outcome, check)];
    return {
      exitCode: EXIT.done,
      diagnostics: placed(outcome.warnings),
      summary,
      explanation: check ? undefined : job.explanation?.map(printable),
    };
  } catch (error) {
    if (!(error instanceof GenerateError)) throw error;
    return { exitCode: EXIT.faults, diagnostics: placed(error.diagnostics), summary: notes };
  } finally {
    progress.clear();
  }
}

/** The jobs, or the report of why there are none. */
export function tryToPlan(request: Request): Job[] | Report {
  try {
    return planJobs(request);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return { exitCode: EXIT.usage, diagnostics: error.diagnostics, summary: [] };
  }
}

export function printReports(reports: readonly Report[], { quiet, diagnostics: format }: Settings): void {
  // Targets that share a schema find the same faults in it.
  const distinct = new Map(reports.flatMap(({ diagnostics }) => diagnostics).map((one) => [JSON.stringify(one), one]));
  const shown = [...distinct.values()].filter(({ severity }) => !quiet || severity === 'error');
  printDiagnostics(shown, format);
  // The targets of one project share their explanation, which goes after the last of them.
  const explanations = new Set(reports.flatMap(({ explanation = [] }) => explanation));
  for (const line of [...reports.flatMap(({ summary }) => summary), ...explanations])
    say(line, { quiet, diagnostics: format });
}

/** Prints a line for people, keeping stdout clean where it holds JSON. */
export function say(line: string, { quiet, diagnostics }: Settings): void {
  if (!quiet) (diagnostics === 'json' ? process.stderr : process.stdout).write(`${line}\n`);
}

/** Generates every target, also those after one that fails, and returns the exit code. */
export async function build(request: Request, settings: Settings): Promise<number> {
  const plan = tryToPlan(request);
  const reports = Array.isArray(plan) ? [] : [plan];
  for (const job of Array.isArray(plan) ? plan : []) reports.push(await runJob(job, settings));
  printReports(reports, settings);
  return Math.max(...reports.map(({ exitCode }) => exitCode));
}

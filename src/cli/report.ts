import type { Diagnostic } from '../common/diagnostics.js';
import { formatAsAnnotations, formatAsJson, formatAsText } from './diagnostic-formats.js';

export const DIAGNOSTIC_FORMATS = ['text', 'json', 'github'] as const;
export type DiagnosticFormat = (typeof DIAGNOSTIC_FORMATS)[number];

export const EXIT = { done: 0, faults: 1, usage: 2 } as const;

/** A mistake in the command line or the config. It ends the run with exit code 2. */
export class UsageError extends Error {
  readonly diagnostics: readonly Diagnostic[];

  constructor(cause: string | readonly Diagnostic[], hint?: string) {
    super(typeof cause === 'string' ? cause : cause.map(({ message }) => message).join('\n'));
    this.diagnostics =
      typeof cause === 'string'
        ? [{ severity: 'error', message: cause, file: '', line: 0, column: 0, ...(hint && { hint }) }]
        : cause;
  }
}

/** Text goes to stderr. The formats for machines go to stdout, JSON as one array even where it is empty. */
export function printDiagnostics(diagnostics: readonly Diagnostic[], format: DiagnosticFormat = 'text'): void {
  if (format === 'json') process.stdout.write(formatAsJson(diagnostics));
  else if (format === 'github') process.stdout.write(formatAsAnnotations(diagnostics));
  else process.stderr.write(formatAsText(diagnostics, process.stderr.isTTY && process.stderr.hasColors()));
}

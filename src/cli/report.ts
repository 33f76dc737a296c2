import { describePlace, type Diagnostic } from '../diagnostics.js';

/** A mistake in the command line or the config. It ends the run with exit code 2. */
export class UsageError extends Error {}

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics)
    console.error(`${describePlace(diagnostic)}: ${diagnostic.severity}: ${diagnostic.message}`);
}

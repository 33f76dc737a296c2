import path from 'node:path';
import { withForwardSlashes } from '../common/paths.js';
import type { Outcome } from '../generate.js';
import { counted } from './commands/shared.js';
import { displayPath, printable } from './terminal.js';

const LISTED = 8;

/** The output's top level, with each folder standing for its files, and each script for its declarations. */
function outline(files: readonly string[]): string {
  const entries = [...new Set(files.map((name) => name.replace(/\/.*/, '/').replace(/\.d(\.[cm]?)ts$/, '$1js')))];
  const rest = entries.length > LISTED ? ` and ${entries.length - LISTED} more` : '';
  return entries.slice(0, LISTED).join(', ') + rest;
}

function importLine({ outDir, entry, starters }: Outcome): string {
  const relative = withForwardSlashes(path.relative('.', path.join(outDir, entry)));
  const specifier = relative.startsWith('../') || path.isAbsolute(relative) ? relative : `./${relative}`;
  return `import { ${starters.join(', ')} } from '${specifier.replace(/['\\]/g, '\\$&')}';`;
}

/** What was written, and the line to start from. */
export function summarize(outcome: Outcome, isCheck: boolean): string[] {
  const { files, written, removed } = outcome;
  const folder = `${displayPath(outcome.outDir)}/`;
  const unchanged = files.length - written.length;
  const others = [unchanged > 0 && `${unchanged} unchanged`, removed.length > 0 && `${removed.length} removed`];
  const remark = others.some(Boolean) ? ` (${others.filter(Boolean).join(', ')})` : '';
  const lines =
    written.length + removed.length === 0
      ? [`${folder} is up to date (${counted(files.length, 'file')}).`]
      : [
          `Wrote ${counted(written.length, 'file')} to ${folder}${remark}${written.length > 0 ? `: ${outline(written)}` : ''}`,
        ];
  if (!isCheck && outcome.starters.length > 0) lines.push(`  ${importLine(outcome)}`);
  return lines.map(printable);
}

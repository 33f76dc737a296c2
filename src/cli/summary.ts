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

function importLine(outDir: string, { entry, starters }: Outcome['indexes'][number]): string {
  const relative = withForwardSlashes(path.relative('.', path.join(outDir, entry)));
  const specifier = relative.startsWith('../') || path.isAbsolute(relative) ? relative : `./${relative}`;
  return `import { ${starters.join(', ')} } from '${specifier.replace(/['\\]/g, '\\$&')}';`;
}

function describeFolder({ outDir, files, written, removed }: NonNullable<Outcome['runtime']>): string {
  const folder = `${displayPath(outDir)}/`;
  const unchanged = files.length - written.length;
  const others = [unchanged > 0 && `${unchanged} unchanged`, removed.length > 0 && `${removed.length} removed`];
  const remark = others.some(Boolean) ? ` (${others.filter(Boolean).join(', ')})` : '';
  if (written.length + removed.length === 0) return `${folder} is up to date (${counted(files.length, 'file')}).`;
  return `Wrote ${counted(written.length, 'file')} to ${folder}${remark}${written.length > 0 ? `: ${outline(written)}` : ''}`;
}

/** What was written, and the lines to start from. */
export function summarize(outcome: Outcome, isCheck: boolean): string[] {
  const { outDir, runtime, advice } = outcome;
  const indexes = outcome.indexes.filter(({ starters }) => starters.length > 0);
  const imports = indexes.slice(0, LISTED).map((index) => `  ${importLine(outDir, index)}`);
  if (indexes.length > LISTED) imports.push(`  and ${indexes.length - LISTED} more`);
  const folders = [...(runtime ? [runtime] : []), outcome].map(describeFolder);
  return [...folders, ...(isCheck ? [] : [...imports, ...advice])].map(printable);
}

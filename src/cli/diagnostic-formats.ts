import { describePlace, type Diagnostic } from '../common/diagnostics.js';
import { counted } from './commands/shared.js';
import { displayPath, printable } from './terminal.js';

const COLOURS = { error: 31, warning: 33, hint: 36, frame: 2 };
type Paint = (role: keyof typeof COLOURS, text: string) => string;

const EXCERPT_WIDTH = 140;

/** The line, cut down to the part around the column where it is long, and a caret below it. */
function excerptLines({ excerpt, line, column, severity }: Diagnostic, paint: Paint): string[] {
  if (excerpt === undefined || excerpt.trim() === '') return [];
  const start = excerpt.length > EXCERPT_WIDTH && column > EXCERPT_WIDTH / 2 ? column - 1 - EXCERPT_WIDTH / 4 : 0;
  const end = start + EXCERPT_WIDTH;
  const [before, after] = [start > 0 ? '...' : '', end < excerpt.length ? '...' : ''];
  const indent = ' '.repeat(before.length + Math.max(column - 1 - start, 0));
  return [
    `  ${paint('frame', `${line} |`)} ${before}${printable(excerpt.slice(start, end))}${after}`,
    `  ${paint('frame', `${' '.repeat(String(line).length)} |`)} ${indent}${paint(severity, '^')}`,
  ];
}

function tally(diagnostics: readonly Diagnostic[]): string {
  const counts = (['error', 'warning'] as const)
    .map((severity) => ({ severity, count: diagnostics.filter((found) => found.severity === severity).length }))
    .filter(({ count }) => count > 0);
  return `Found ${counts.map(({ severity, count }) => counted(count, severity)).join(' and ')}.`;
}

export function formatAsText(diagnostics: readonly Diagnostic[], hasColours: boolean): string {
  const paint: Paint = (role, text) => (hasColours ? `\x1b[${COLOURS[role]}m${text}\x1b[0m` : text);
  const lines = diagnostics.flatMap((diagnostic, i) => {
    const { severity, message, hint } = diagnostic;
    const place = printable(describePlace({ ...diagnostic, file: displayPath(diagnostic.file) }));
    const excerpt = excerptLines(diagnostic, paint);
    // A list of files that all have the same cure gives it once.
    const isHintNext = excerpt.length === 0 && diagnostics[i + 1]?.hint === hint;
    return [
      `${place && `${place}: `}${paint(severity, severity)}: ${printable(message)}`,
      ...excerpt,
      ...(hint === undefined || isHintNext ? [] : [`  ${paint('hint', printable(hint))}`]),
      ...(excerpt.length > 0 && diagnostics.length > 1 ? [''] : []),
    ];
  });
  if (diagnostics.length > 1) lines.push(tally(diagnostics));
  return lines.map((line) => `${line}\n`).join('');
}

export function formatAsJson(diagnostics: readonly Diagnostic[]): string {
  return `${JSON.stringify(diagnostics.map((diagnostic) => ({ ...diagnostic, file: displayPath(diagnostic.file) })))}\n`;
}

/** Workflow commands of GitHub Actions, which wants paths from the root of the repository. */
export function formatAsAnnotations(diagnostics: readonly Diagnostic[]): string {
  const commands = diagnostics.map(({ severity, message, hint, file, line, column }) => {
    const name = displayPath(file, process.env.GITHUB_WORKSPACE).replace(/[%\r\n:,]/g, encodeURIComponent);
    const properties = [file && `file=${name}`, line > 0 && `line=${line},col=${column}`, 'title=xsd-ts'];
    const text = [message, hint].filter(Boolean).join('\n');
    return `::${severity} ${properties.filter(Boolean).join(',')}::${text.replace(/[%\r\n]/g, encodeURIComponent)}\n`;
  });
  return commands.join('');
}

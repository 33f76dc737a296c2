import { LineIndex } from '../../templates/xml/lines.js';
import { compareText } from './collections.js';

/** A text that diagnostics can point into. */
export interface SourceFile {
  readonly path: string;
  readonly text: string;
}

export interface Position {
  readonly file: SourceFile;
  readonly offset: number;
}

/** A fault or a doubt about the input. */
export interface Diagnostic {
  severity: 'error' | 'warning';
  message: string;
  /** Empty where it concerns no one file. */
  file: string;
  /** Counted from 1, or 0 where it concerns the whole file. */
  line: number;
  column: number;
  /** The text of that line. */
  excerpt?: string;
  /** What to do about it. */
  hint?: string;
}

export function describePlace({ file, line, column }: Pick<Diagnostic, 'file' | 'line' | 'column'>): string {
  return line > 0 ? `${file}:${line}:${column}` : file;
}

/** What `generate` rejects with where its input has faults. */
export class GenerateError extends Error {
  override readonly name = 'GenerateError';
  readonly diagnostics: Diagnostic[];

  constructor(diagnostics: Diagnostic[]) {
    const lines = diagnostics
      .filter(({ severity }) => severity === 'error')
      .map((diagnostic) => [describePlace(diagnostic), diagnostic.message].filter(Boolean).join(': '));
    super(lines.join('\n'));
    this.diagnostics = diagnostics;
  }
}

/** A position, or the path of a file as a whole, or nothing. */
export type Place = Position | string | undefined;

/** Collects diagnostics, so that one run reports all faults. */
export class Diagnostics {
  private readonly found = new Map<string, Diagnostic>();
  private readonly lineIndexes = new WeakMap<SourceFile, LineIndex>();

  error(at: Place, message: string, hint?: string): void {
    this.add({ severity: 'error', message, ...this.locate(at), ...(hint && { hint }) });
  }

  warning(at: Place, message: string, hint?: string): void {
    this.add({ severity: 'warning', message, ...this.locate(at), ...(hint && { hint }) });
  }

  add(diagnostic: Diagnostic): void {
    this.found.set(`${describePlace(diagnostic)} ${diagnostic.message}`, diagnostic);
  }

  locate(at: Place): Pick<Diagnostic, 'file' | 'line' | 'column' | 'excerpt'> {
    if (typeof at !== 'object') return { file: at ?? '', line: 0, column: 0 };
    const { file, offset } = at;
    const index = this.lineIndexes.get(file) ?? new LineIndex(file.text);
    this.lineIndexes.set(file, index);
    const { line, column } = index.placeOf(offset);
    const start = offset - column + 1;
    return { file: file.path, line, column, excerpt: /^[^\r\n]*/.exec(file.text.slice(start, offset + 400))![0] };
  }

  /** In the order of files and lines. */
  get all(): Diagnostic[] {
    return [...this.found.values()].sort(
      (a, b) => compareText(a.file, b.file) || a.line - b.line || a.column - b.column,
    );
  }

  get hasErrors(): boolean {
    return [...this.found.values()].some(({ severity }) => severity === 'error');
  }

  /** Ends the run where there are errors. With `strict`, warnings count as errors. */
  throwIfFailed(strict = false): void {
    if (strict) for (const diagnostic of this.found.values()) diagnostic.severity = 'error';
    if (this.hasErrors) throw new GenerateError(this.all);
  }
}

/**
 * Cuts a large module into pieces that prettier formats just as it would in the whole, which keeps memory flat and
 * lets threads share the work. A cut in the wrong place leaves a piece that does not parse.
 */

const PIECE_SIZE = 50_000;

/** A blank line between two top-level declarations. */
const BOUNDARY = /(?<=[;}]\n)\n(?=export |\/\*\*)/;

const FUNCTION = /(?<=\n)export function [^\n]*\n(?: {2}[^\n]*\n)+/g;

/** Lines in the body of a function that each hold one whole statement. */
const STATEMENT_RUN = /(?<=[;{}]\n)(?: {2}(?!else\b)[a-z][^\n`]*;\n(?! {2}else\b))+/g;

const PLACEHOLDER = '$statements';
const PLACEHOLDER_LINE = /(?<=\n)[ \t]+\$statements;?\n/;

export interface Pieces {
  /** Each is a module of its own. */
  texts: string[];
  /** Takes the formatted texts, with LF line ends. Throws where they do not fit together. */
  join(formatted: readonly string[]): string;
}

function inBatches(parts: readonly string[]): string[] {
  const batches: string[] = [];
  let start = 0;
  let size = 0;
  for (const [i, part] of parts.entries()) {
    size += part.length;
    if (size < PIECE_SIZE && i < parts.length - 1) continue;
    batches.push(parts.slice(start, i + 1).join('\n'));
    [start, size] = [i + 1, 0];
  }
  return batches;
}

function statementsOf(formatted: string): string[] {
  return formatted.slice(formatted.indexOf('\n') + 1, formatted.lastIndexOf('}')).split(/(?<=\n)\n/);
}

/** Derived types repeat the statements of their bases, so in a large schema most need formatting only once. */
export function cutIntoPieces(text: string): Pieces {
  const statements = new Map<string, number>();
  const numberOf = (line: string): number => statements.get(line) ?? statements.set(line, statements.size).size - 1;
  const runs: number[][] = [];
  const outline = text.replace(FUNCTION, (declaration) =>
    declaration.replace(STATEMENT_RUN, (run) => {
      runs.push(run.split(/(?<=\n)/).map(numberOf));
      return `  ${PLACEHOLDER};\n`;
    }),
  );
  const declarations = inBatches(outline.split(BOUNDARY));
  const batches = inBatches([...statements.keys()]).map((batch) => `function batch() {\n${batch}}\n`);
  return {
    texts: [...declarations, ...batches],
    join(formatted) {
      const around = formatted.slice(0, declarations.length).join('\n').split(PLACEHOLDER_LINE);
      const lines = formatted.slice(declarations.length).flatMap(statementsOf);
      if (around.length !== runs.length + 1 || lines.length !== statements.size)
        throw new Error('The formatted pieces do not match the module');
      return around.map((part, i) => part + (runs[i] ?? []).map((number) => lines[number]).join('')).join('');
    },
  };
}

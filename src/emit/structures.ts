import { createRequire } from 'node:module';
import type * as TsMorph from 'ts-morph';
import { Code } from './code.js';

// An import would first search all of ts-morph for the names that it exports.
const { printStructure, StructureKind } = createRequire(import.meta.url)('ts-morph') as typeof TsMorph;

export { StructureKind };

const LAYOUT = { indentNumberOfSpaces: 2, useSingleQuote: true };
/** Code and comments never hold this character. */
const MARK = '\0';
const MARKED_LINE = new RegExp(`^( *)${MARK}(\\d+)$`, 'gm');

/** Stands in a structure for whole lines, which ts-morph would otherwise scan character by character. */
export type Verbatim = (lines: Code) => string;

/** Prints a class or an interface. */
export function printDeclaration(describe: (verbatim: Verbatim) => TsMorph.Structures): Code {
  const texts: string[] = [];
  const outline = printStructure(
    describe(({ text }) => `${MARK}${texts.push(text) - 1}\n`),
    LAYOUT,
  );
  return new Code(
    outline.replace(
      MARKED_LINE,
      (_, margin: string, index: string) => margin + texts[Number(index)]!.replaceAll('\n', `\n${margin}`),
    ),
  );
}

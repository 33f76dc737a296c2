import { readFileSync } from 'node:fs';
import { findNodeAtLocation, getNodeValue, parseTree, printParseErrorCode } from 'jsonc-parser';
import type { Node, ParseError } from 'jsonc-parser';
import type { Diagnostics, Position } from '../common/diagnostics.js';
import { describeFileError } from '../load/xml-file.js';
import type { KeyPath } from './check.js';

/** JSON, with comments and trailing commas allowed, that knows where each value stands. */
export interface JsonFile {
  value: unknown;
  /** The value at a path, or its key. */
  positionOf(path: KeyPath, isKey?: boolean): Position;
  /** The first key or string at or below a path that is `text`. */
  search(text: string, path: KeyPath): Position | undefined;
}

/** Windows editors and shells save JSON with a byte-order mark, or as UTF-16. */
function readText(path: string): string {
  const bytes = readFileSync(path);
  return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
}

function descendantsOf(node: Node): Node[] {
  return [node, ...(node.children ?? []).flatMap(descendantsOf)];
}

export function readJsonFile(path: string, diagnostics: Diagnostics): JsonFile | undefined {
  let text: string;
  try {
    text = readText(path);
  } catch (error) {
    diagnostics.error(path, `Cannot read this file: ${describeFileError(error)}`, 'Check the path.');
    return undefined;
  }
  const at = ({ offset }: { offset: number }): Position => ({ file: { path, text }, offset });
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true })!;
  // Errors after the first mostly follow from it.
  if (errors[0] !== undefined) {
    const cause = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&');
    const hint = /Escape|Unicode/.test(cause) ? 'Write paths with forward slashes.' : undefined;
    diagnostics.error(at(errors[0]), `This is not valid JSON: ${cause.toLowerCase()}`, hint);
    return undefined;
  }
  // A decoder puts this character for bytes that it cannot read.
  const garbled = descendantsOf(root).find(({ value }) => typeof value === 'string' && value.includes('\uFFFD'));
  if (garbled) diagnostics.error(at(garbled), 'This text is not valid UTF-8', 'Save the file as UTF-8.');
  for (const { children } of descendantsOf(root).filter(({ type }) => type === 'object')) {
    const seen = new Set<unknown>();
    for (const key of children!.map((property) => property.children![0]!)) {
      if (seen.has(key.value)) diagnostics.error(at(key), `The key "${key.value}" is given twice`, 'Remove one.');
      seen.add(key.value);
    }
  }
  const nodeAt = (keys: KeyPath): Node => findNodeAtLocation(root, keys) ?? root;
  return {
    value: getNodeValue(root),
    positionOf: (keys, isKey) => at((isKey && nodeAt(keys).parent) || nodeAt(keys)),
    search: (wanted, keys) => {
      const found = descendantsOf(nodeAt(keys)).find(({ value }) => value === wanted);
      return found && at(found);
    },
  };
}

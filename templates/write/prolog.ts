import { describeValue, placelessError } from '../errors.js';
import { DEFAULT_LIMITS } from '../limits.js';
import type { DocumentInfo, Instruction } from '../xml/document.js';
import type { Encoder } from '../xml/encode.js';
import { Scanner } from '../xml/scanner.js';
import type { AnyWriteOptions } from './write-options.js';

/** Markup from the caller goes into the prolog only where a scanner finds just that in it. */
function checked(markup: string, expected: string, isWhole: (scanner: Scanner) => boolean): string {
  const scanner = new Scanner(`${markup}<a/>`, DEFAULT_LIMITS);
  scanner.openDocument();
  scanner.release();
  if (isWhole(scanner)) return markup;
  throw placelessError('invalid-value', `Found ${describeValue(markup)}, expected one ${expected}`);
}

function printInstruction(given: Instruction | string): string {
  const inside =
    typeof given === 'string'
      ? given.replace(/^<\?([^]*)\?>$/, '$1')
      : [given.target, given.data].filter(Boolean).join(' ');
  return checked(
    `<?${inside}?>`,
    'processing instruction',
    ({ instructions }) => instructions?.length === 1 && !inside.includes('?>'),
  );
}

/** All that comes before the root's start tag. */
export function printProlog(info: DocumentInfo, options: AnyWriteOptions, encoder: Encoder | undefined): string {
  const lineEnd = options.indent === undefined ? '' : (options.newline ?? '\n');
  const isWhole = options.declaration !== false;
  const { standalone = info.standalone, instructions = isWhole ? info.instructions : undefined } = options;
  const { version, doctype } = info;
  let prolog = (options.bom ?? encoder?.hasBomByDefault) && encoder?.has === undefined ? '\uFEFF' : '';
  if (isWhole) {
    const last = standalone === undefined ? '' : ` standalone="${standalone ? 'yes' : 'no'}"`;
    prolog += `<?xml version="${version === '1.1' ? version : '1.0'}" encoding="${encoder?.name ?? 'UTF-8'}"${last}?>${lineEnd}`;
  }
  if (instructions !== undefined)
    for (const instruction of instructions) prolog += printInstruction(instruction) + lineEnd;
  if (isWhole && doctype !== undefined)
    prolog += checked(doctype, 'DOCTYPE declaration', (scanner) => scanner.doctype?.text === doctype) + lineEnd;
  return prolog;
}

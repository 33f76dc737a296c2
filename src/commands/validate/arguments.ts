import { statSync } from 'node:fs';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import { unique } from '../../common/collections.js';
import { Diagnostics } from '../../common/diagnostics.js';
import { isUrl } from '../../load/download/inputs.js';
import { findInputs } from '../../load/inputs.js';

export const STANDARD_INPUT = '-';

export interface Arguments {
  schemas: string[];
  /** Schematron files. */
  rules: string[];
  documents: string[];
}

function isDocument(file: string): boolean {
  return !/\.(?:xsd|wsdl|sch)$/i.test(file) && statSync(file, { throwIfNoEntry: false })?.isFile() === true;
}

function sortPattern(pattern: string, diagnostics: Diagnostics): Arguments {
  if (isUrl(pattern)) return { schemas: [pattern], rules: [], documents: [] };
  if (pattern === STANDARD_INPUT) return { schemas: [], rules: [], documents: [pattern] };
  const faults = new Diagnostics();
  const inputs = findInputs([pattern], faults);
  const schemas = inputs.filter(({ kind }) => kind === 'schema' || kind === 'wsdl').map((input) => input.path);
  const rules = inputs.filter(({ kind }) => kind === 'schematron').map((input) => input.path);
  const documents = inputs.map((input) => input.path).filter((file) => ![...schemas, ...rules].includes(file));
  // A file too broken to show its root is an invalid document, which must be neither passed over nor end the run.
  if (schemas.length === 0 && statSync(pattern, { throwIfNoEntry: false })?.isDirectory()) {
    const found = globSync('**/*.xml', { cwd: pattern, ignore: ['**/node_modules/**'], caseSensitiveMatch: false });
    documents.push(...found.map((name) => path.resolve(pattern, name)));
  }
  for (const fault of faults.all) {
    if (isDocument(fault.file)) documents.push(fault.file);
    else if (fault.file !== path.resolve(pattern) || documents.length === 0) diagnostics.add(fault);
  }
  return { schemas, rules, documents: documents.sort() };
}

/** Tells schemas from documents by their content. Documents keep the order in which they are named. */
export function sortArguments(patterns: readonly string[], diagnostics: Diagnostics): Arguments {
  const sorted = patterns.map((pattern) => sortPattern(pattern, diagnostics));
  diagnostics.throwIfFailed();
  return {
    schemas: sorted.flatMap(({ schemas }) => schemas),
    rules: sorted.flatMap(({ rules }) => rules),
    documents: unique(sorted.flatMap(({ documents }) => documents)),
  };
}

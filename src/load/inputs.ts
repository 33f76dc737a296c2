import { statSync, type Stats } from 'node:fs';
import path from 'node:path';
import { globSync, isDynamicPattern } from 'tinyglobby';
import { XmlError } from '../../templates/errors.js';
import { DEFAULT_LIMITS } from '../../templates/limits.js';
import { decoderFor, sniffEncoding } from '../../templates/xml/decode.js';
import { Scanner } from '../../templates/xml/scanner.js';
import { type QName } from '../../templates/xml/tag.js';
import { sortedBy } from '../common/collections.js';
import { Diagnostics } from '../common/diagnostics.js';
import { isGenerated } from '../common/generated-mark.js';
import { headOf, identityOf } from './locations.js';
import { describeFileError, readXmlFile } from './xml-file.js';

export const WSDL_NAMESPACE = 'http://schemas.xmlsoap.org/wsdl/';

/** That of ISO, and that of Schematron 1.5. */
export const SCHEMATRON_NAMESPACES = ['http://purl.oclc.org/dsdl/schematron', 'http://www.ascc.net/xml/schematron'];

const WSDL_2_NAMESPACE = 'http://www.w3.org/ns/wsdl';

export interface InputOptions {
  /** Files, folders or globs. What each file is, is told from its content. */
  inputs: readonly string[];
  /** OASIS XML catalogs that map schema locations and namespaces to local files. */
  catalog?: string | readonly string[] | undefined;
}

/** Called with each file that is read, also in a run that goes on to fail. */
export type OnSource = (path: string) => void;

export type InputKind = 'schema' | 'wsdl' | 'sample' | 'typescript' | 'schematron';

export interface Input {
  path: string;
  kind: InputKind;
}

const HEAD_BYTES = 1 << 20;

/** The name of a file's root, from its start alone: a sample may be far too large to load. */
function peekRoot(file: string): QName | undefined {
  const bytes = headOf(file, HEAD_BYTES);
  try {
    const encoding = sniffEncoding(bytes);
    // Bad bytes further on are for the file's real reader to report.
    const text = encoding === 'UTF-8' ? new TextDecoder().decode(bytes) : decoderFor(encoding)(bytes, false);
    const scanner = new Scanner(text, DEFAULT_LIMITS);
    scanner.openDocument();
    scanner.release();
    return scanner.tag;
  } catch (error) {
    if (error instanceof XmlError || error instanceof TypeError) return undefined;
    throw error;
  }
}

/** That of XML Schema, of one of its drafts, or a slip for one. */
export function isSchemaNamespace(namespace: string): boolean {
  return /^https?:\/\/www\.w3\.org\/.*XMLSchema(?:\.xsd|[/#])?$/i.test(namespace);
}

/** One whose `<definitions>` lack their namespace, or misspell it, is told by what else it declares. */
function isWsdl({ namespace, local }: QName, file: string): boolean {
  if (local !== 'definitions') return false;
  const mentions = (text: string): boolean => /schemas\.xmlsoap\.org\/wsdl/i.test(text);
  if (namespace !== '' && mentions(namespace)) return true;
  return /\.wsdl$/i.test(file) || (namespace === '' && mentions(new TextDecoder().decode(headOf(file, HEAD_BYTES))));
}

function kindOf(root: QName, file: string): InputKind {
  const { namespace, local } = root;
  if (local === 'schema' && isSchemaNamespace(namespace)) return 'schema';
  if (SCHEMATRON_NAMESPACES.includes(namespace)) return 'schematron';
  return isWsdl(root, file) ? 'wsdl' : 'sample';
}

function statOf(file: string): Stats | undefined {
  try {
    return statSync(file);
  } catch {
    return undefined;
  }
}

function classify(file: string, isNamed: boolean, diagnostics: Diagnostics): Input[] {
  try {
    const root = peekRoot(file);
    if (root?.namespace === WSDL_2_NAMESPACE) {
      diagnostics.error(file, 'This is WSDL 2.0, which is not supported', "Ask for the service's WSDL 1.1.");
      return [];
    }
    if (root !== undefined && isNamed && /\.wsdl$/i.test(file) && kindOf(root, file) === 'sample')
      diagnostics.warning(
        file,
        `Found <${root.local}>, expected a WSDL's <definitions>, so this is taken for sample XML`,
        'Check that this is the file meant.',
      );
    if (root !== undefined) return [{ path: file, kind: kindOf(root, file) }];
    if (isNamed && /\.[cm]?tsx?$/.test(file)) return [{ path: file, kind: 'typescript' }];
    // Reading it whole says what is wrong with it.
    const whole = isNamed || /\.(?:xsd|wsdl)$/i.test(file) ? readXmlFile(file, diagnostics) : undefined;
    return whole ? [{ path: file, kind: kindOf(whole, file) }] : [];
  } catch (error) {
    diagnostics.error(file, `Cannot read this file: ${describeFileError(error)}`, 'Check the path.');
    return [];
  }
}

/** A folder stands for its schemas and WSDLs, at any depth, or for its XML documents if it has neither. */
function fromFolder(folder: string, diagnostics: Diagnostics, onRules?: OnSource): Input[] {
  const files = globSync('**', { cwd: folder, absolute: true, ignore: ['**/node_modules/**'] });
  const found = files.flatMap((file) => classify(path.resolve(file), false, diagnostics));
  // A schema that an earlier run inferred must not hide the samples.
  const written = found.filter((input) => !isGenerated(new TextDecoder().decode(headOf(input.path, 300))));
  const all = written.length > 0 ? written : found;
  // Which of a vendor's rule sets apply is for the user to say.
  const rules = all.filter(({ kind }) => kind === 'schematron');
  for (const input of rules) onRules?.(input.path);
  const inputs = all.filter((input) => !rules.includes(input));
  const definitions = inputs.filter(({ kind }) => kind !== 'sample');
  if (definitions.length > 0) return definitions;
  const readable = new Set(found.map((input) => input.path));
  for (const file of files.map((name) => path.resolve(name)))
    if (/\.xml$/i.test(file) && !readable.has(file)) reportLeftOut(file, diagnostics);
  const hint = rules.length > 0 ? 'To compile its Schematron files, name them.' : undefined;
  if (inputs.length === 0) diagnostics.error(folder, 'This folder holds no schema, WSDL or XML document', hint);
  return inputs;
}

function reportLeftOut(file: string, diagnostics: Diagnostics): void {
  const faults = new Diagnostics();
  readXmlFile(file, faults);
  const hint = 'Mend it, or move it out of the folder.';
  const message = 'This sample is not well-formed XML, so it is left out';
  diagnostics.add({ ...diagnostics.locate(file), ...faults.all[0], severity: 'warning', message, hint });
}

/** The folders at a glob's start are taken as they are named, parentheses and all. */
function matchesOf(glob: string): string[] {
  const steps = glob.split('/');
  const folderOf = (length: number): string =>
    steps
      .slice(0, length)
      .map((step) => `${step}/`)
      .join('');
  const length = steps.findLastIndex((_, i) => i === 0 || statOf(folderOf(i))?.isDirectory());
  return globSync(steps.slice(length).join('/'), {
    cwd: path.resolve(folderOf(length)),
    absolute: true,
    expandDirectories: false,
  });
}

/** The files that paths, folders and globs name, each once, in an order that does not depend on theirs. */
export function findInputs(patterns: readonly string[], diagnostics: Diagnostics, onRulesInFolder?: OnSource): Input[] {
  if (patterns.length === 0) diagnostics.error(undefined, 'No input is given', 'Name a schema, a WSDL or sample XML.');
  const inputs = patterns.flatMap((pattern) => {
    const stats = statOf(pattern);
    if (stats?.isDirectory()) return fromFolder(path.resolve(pattern), diagnostics, onRulesInFolder);
    const glob = pattern.split(path.sep).join('/');
    if (stats !== undefined || !isDynamicPattern(glob)) return classify(path.resolve(pattern), true, diagnostics);
    const matches = matchesOf(glob);
    if (matches.length === 0) diagnostics.error(pattern, 'No file matches this pattern');
    return matches.flatMap((file) => classify(path.resolve(file), true, diagnostics));
  });
  const ordered = sortedBy(inputs, (input) => input.path.split(path.sep).join('/'));
  return [...new Map(ordered.map((input) => [identityOf(input.path), input])).values()];
}

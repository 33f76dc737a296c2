import { describeElement, tagsOf, type ComplexType } from '../content/complex-type.js';
import type { ContentModel, Item } from '../content/content-model.js';
import type { DocumentInfo } from '../xml/document.js';
import type { Wildcard } from '../content/wildcard.js';
import type { XmlElement } from '../data.js';
import { alternatives, describeValue, explainOverflow, placelessError, XmlError } from '../errors.js';
import { itemOf } from '../young.js';
import { DEFAULT_LIMITS, limitsFrom } from '../limits.js';
import { isBytes } from '../values/binary.js';
import { string } from '../values/strings.js';
import { readTree } from '../xml/tree-reader.js';
import { treeToString } from '../xml/tree-writer.js';
import { decodeDocument } from '../xml/decode.js';
import { Scanner } from '../xml/scanner.js';
import { XSI_LOCATION, XSI_PLAIN_LOCATION, type QName, type Tag } from '../xml/tag.js';
import { readMember } from './items.js';
import { namespaceMismatch } from './mismatch.js';
import { readOrNil } from './nil.js';
import type { ReadOptions, Source } from './read-options.js';
import { Reader, type Read } from './reader.js';
import { atAny } from './trees.js';

export function textOf(source: Source): string {
  if (typeof source === 'string') return source;
  if (isBytes(source)) return decodeDocument(source);
  if (typeof source?.local === 'string') return treeToString(source);
  throw placelessError(
    'malformed-xml',
    `Found ${describeValue(source)}, expected XML as a string, a Uint8Array or an XmlElement`,
  );
}

/** Reads a whole document with `reader`. */
export function readWith<R extends Scanner, T>(reader: R, readRoot: (reader: R) => T): T {
  try {
    reader.openDocument();
    const value = readRoot(reader);
    reader.readEpilog();
    return value;
  } catch (error) {
    throw explainOverflow(error);
  } finally {
    reader.release();
  }
}

/** Reads a whole document, and then hands on its issues. */
export function readAndReport<R extends Reader, T>(reader: R, readRoot: (reader: R) => T): T {
  let value: T;
  try {
    value = readWith(reader, () => reader.readElement(readRoot));
  } catch (error) {
    // What seemed wrong in a document that proves malformed would only mislead.
    if (error instanceof XmlError && error.code === 'limit-exceeded') reader.deliverIssues();
    throw error;
  }
  reader.deliverIssues();
  return value;
}

function readSource<T>(source: Source, options: ReadOptions, readRoot: Read<T>): T {
  return readAndReport(new Reader(textOf(source), options), readRoot);
}

function failAtRoot(reader: Reader, expected: Tag[]): never {
  const { tag, start } = reader;
  const message = `Found the root <${tag.local}>, expected ${alternatives(expected.map(describeElement))}`;
  reader.fail(namespaceMismatch(tag, expected) ?? message, start, 'wrong-root');
}

/** Takes the root's hints on where its schemas are. They describe the document, not the value. */
export function takeLocations(reader: Reader, info: DocumentInfo = {}): void {
  const schemaLocation = reader.optionalAttribute(XSI_LOCATION, string);
  const plainLocation = reader.optionalAttribute(XSI_PLAIN_LOCATION, string);
  if (schemaLocation !== undefined) info.schemaLocation = schemaLocation;
  if (plainLocation !== undefined) info.noNamespaceSchemaLocation = plainLocation;
}

/** Reads a document whose root is `root`. */
export function parse<T>(source: Source, root: Tag, read: Read<T>, options: ReadOptions = {}): T {
  return readSource(source, options, (reader) => {
    const isWanted = reader.tag === root || (options.ignoreNamespaces && reader.tag.local === root.local);
    if (!isWanted && !options.anyRoot) failAtRoot(reader, [root]);
    takeLocations(reader);
    return read(reader);
  });
}

/** Reads a document as one value of a complex type, whatever its root is called. */
export function parseAs<T>(source: Source, read: Read<T>, options: ReadOptions = {}): T {
  return readSource(source, options, (reader) => {
    takeLocations(reader);
    return read(reader);
  });
}

const EVERYTHING: Wildcard = { process: 'skip' };
const LIST: ComplexType = { children: () => [EVERYTHING] };

/** Reads each child of the root as a value of a complex type, whatever they are called. */
export function parseListAs<T>(source: Source, read: Read<T>, options: ReadOptions = {}): T[] {
  const readList: Read<T[]> = (reader) => {
    const values: T[] = [];
    reader.children(LIST);
    while (atAny(reader, EVERYTHING)) values.push(reader.child(() => readOrNil(reader, read)));
    reader.close({});
    return values;
  };
  return parseAs(source, readList, options);
}

/** Reads the root as whichever of `roots` it is. */
export function readDocument(reader: Reader, roots: ContentModel, options: ReadOptions): Item & DocumentInfo {
  const { tag } = reader;
  const exact = roots.find(tag);
  let member = exact;
  if (member === undefined && options.ignoreNamespaces) {
    member = roots.members.find((other) => other.wildcard === undefined && other.tag.local === tag.local);
  }
  if (member === undefined) failAtRoot(reader, tagsOf(roots));
  const document = itemOf<Item & DocumentInfo>(member.kind, undefined);
  takeLocations(reader, document);
  document.value = readMember(reader, member);
  // Prefixes of a namespace that was read as another would only mislead.
  if (exact === member) document.prefixes = reader.bindings.firsts;
  if (reader.doctype !== undefined) document.doctype = reader.doctype.text;
  if (reader.version !== '1.0') document.version = '1.1';
  if (reader.standalone !== undefined) document.standalone = reader.standalone;
  if (reader.instructions !== undefined) document.instructions = reader.instructions;
  // What a root of a simple type held beyond its value.
  const unknown = reader.notes?.leftovers.toUnknown();
  if (unknown !== undefined) document.$unknown = unknown;
  return document;
}

export function parseDocument<T extends Item>(
  source: Source,
  roots: ContentModel<T>,
  options: ReadOptions = {},
): T & DocumentInfo {
  return readSource(source, options, (reader) => readDocument(reader, roots, options)) as T & DocumentInfo;
}

/** The name of a document's root element. */
export function rootOf(source: Source): QName {
  const scanner = new Scanner(textOf(source), DEFAULT_LIMITS);
  scanner.openDocument();
  scanner.release();
  return { namespace: scanner.tag.namespace, local: scanner.tag.local };
}

/** Ready-made markup as a tree for a wildcard. Throws where it is not one well-formed element. */
export function parseMarkup(source: Source, options: Pick<ReadOptions, 'limits'> = {}): XmlElement {
  return readWith(new Scanner(textOf(source), limitsFrom(options.limits)), readTree);
}

/**
 * Ready-made markup, such as `Hello <b>you</b>`, as the `content` of the mixed type that `read` reads.
 * `prefixes` binds those that the markup does not declare itself.
 */
export function parseContent<T extends { content: unknown[] }>(
  markup: string,
  read: Read<T>,
  options: { prefixes?: Record<string, string> } = {},
): T['content'] {
  const prefixes = options.prefixes ?? {};
  const namespace = Object.hasOwn(prefixes, '') ? prefixes['']! : '';
  const start = treeToString({ namespace, local: 'content', prefix: '', prefixes, attributes: [], children: [] });
  const onIssue: ReadOptions['onIssue'] = (issue) => {
    // The markup has no say in the attributes of the element that it goes into.
    if (issue.code !== 'missing-attribute' || issue.path !== '/content') throw new XmlError(issue);
  };
  return parseAs(`${start.slice(0, -2)}>${markup}</content>`, read, { onIssue }).content;
}

/** Reads the parts of an envelope where they stand, so that an issue has its true path, line and column. */
import type { ComplexType } from '../content/complex-type.js';
import type { XmlElement } from '../data.js';
import { limitsFrom } from '../limits.js';
import { readWith } from '../read/parse.js';
import type { ReadOptions } from '../read/read-options.js';
import type { Read, Reader } from '../read/reader.js';
import { atAny } from '../read/trees.js';
import { readTree } from '../xml/tree-reader.js';
import { Scanner } from '../xml/scanner.js';
import { END, TEXT, type Tag } from '../xml/tag.js';
import { parseWithAdditions } from './drift.js';
import type { FaultDetail } from './fault.js';
import type { Entries, Incoming } from './operation.js';
import { EVERYTHING, replaceElements } from './trees.js';
import { isEnvelopeNamespace, isSoapName, RPC_NAMESPACE } from './versions.js';

const ANY_CHILDREN: ComplexType = { children: () => [EVERYTHING] };

/** An envelope that is ready to be read. */
export interface Envelope {
  text: string;
  options: ReadOptions;
  /** Tells a reader of the attachments and the encoding. */
  serve(reader: Reader): void;
}

export interface FoundFault {
  element: XmlElement;
  /** The default namespace there. */
  defaultNamespace: string;
}

/** Moves to the open element's first child that is `local` in SOAP's namespace, or else through its end tag. */
function enter(scanner: Scanner, local: string): boolean {
  while (!scanner.isEmpty) {
    scanner.advance();
    if (scanner.tag === END) break;
    if (scanner.tag === TEXT) continue;
    if (isSoapName(scanner.tag, local)) return true;
    scanner.walk({});
  }
  scanner.leave();
  return false;
}

/** The envelope's fault, if it has one. Throws where the envelope is not well-formed, or has no Body. */
export function findFault(text: string, options: ReadOptions): FoundFault | undefined {
  return readWith(new Scanner(text, limitsFrom(options.limits)), (scanner) => {
    if (!enter(scanner, 'Body')) scanner.fail('Found an <Envelope> without a <Body>', scanner.start, 'missing-element');
    const fault = enter(scanner, 'Fault')
      ? { defaultNamespace: scanner.bindings.resolve('')!, element: readTree(scanner) }
      : undefined;
    // No element has an empty name, so this passes over all that is left.
    while (scanner.depth > 0) enter(scanner, '');
    return fault;
  });
}

/** `rpc:result` only names the return value (SOAP 1.2 Part 2, 4.2.2), which the WSDL has done already. */
export function withoutRpcResult(text: string, options: ReadOptions): string {
  if (!text.includes(RPC_NAMESPACE)) return text;
  return readWith(new Scanner(text, limitsFrom(options.limits)), (scanner) =>
    replaceElements(scanner, () => (scanner.depth === 4 && scanner.tag.namespace === RPC_NAMESPACE ? '' : undefined)),
  );
}

function dropAttributes(reader: Reader, test: (name: Tag) => boolean = () => true): void {
  for (let i = 0; i < reader.attributeCount; i++) if (test(reader.attributes[i]!.tag)) reader.attributes[i]!.tag = END;
}

/** Calls `visit` at each child of the open element. A child for which it returns false is passed over. */
function visitChildren(reader: Reader, visit: (name: Tag) => boolean): void {
  dropAttributes(reader);
  reader.children(ANY_CHILDREN);
  while (atAny(reader, EVERYTHING)) reader.child(() => visit(reader.tag) || reader.walk({}));
  reader.close({});
}

/** Reads the first element on a path of local names below the envelope. */
function readAt<T>(envelope: Envelope, path: string[], read: Read<T>): T | undefined {
  const descend = (reader: Reader, depth: number): T | undefined => {
    if (depth === path.length) return read(reader);
    let found: { value: T | undefined } | undefined;
    visitChildren(reader, ({ local }) => {
      if (found !== undefined || local.toLowerCase() !== path[depth]) return false;
      found = { value: descend(reader, depth + 1) };
      return true;
    });
    return found?.value;
  };
  const readRoot: Read<T | undefined> = (reader) => {
    envelope.serve(reader);
    return descend(reader, 0);
  };
  return parseWithAdditions(envelope.text, readRoot, envelope.options);
}

function readEntry<T>(reader: Reader, { read, hasSoapAttributes }: Incoming<T>): T {
  if (!hasSoapAttributes) dropAttributes(reader, ({ namespace }) => isEnvelopeNamespace(namespace));
  return read(reader);
}

function keyOf(name: Tag, entries: Entries, { ignoreNamespaces }: ReadOptions): string | undefined {
  const keys = Object.keys(entries).filter((key) => entries[key]!.tag.local === name.local);
  return keys.find((key) => entries[key]!.tag === name) ?? (ignoreNamespaces ? keys[0] : undefined);
}

export function readBody<T>(envelope: Envelope, response: Incoming<T>): T {
  const { tag, isRpc } = response;
  const readContent: Read<T> = (reader) => {
    dropAttributes(reader);
    if (tag === undefined) return response.read(reader);
    const read: Read<T> = () => readEntry(reader, response);
    const takesAnyName = isRpc || envelope.options.anyRoot;
    reader.children(takesAnyName ? ANY_CHILDREN : { children: () => [tag] });
    const value = takesAnyName && atAny(reader, EVERYTHING) ? reader.child(read) : reader.element(tag, read);
    reader.close({});
    return value;
  };
  return readAt(envelope, ['body'], readContent) as T;
}

/** The declared headers by their keys, and the rest, repeats included, in `$any`. */
export function readHeaders(envelope: Envelope, declared: Entries): object {
  const readContent: Read<object> = (reader) => {
    const headers: Record<string, unknown> = {};
    const others: XmlElement[] = [];
    visitChildren(reader, (name) => {
      const key = keyOf(name, declared, envelope.options);
      if (key === undefined || Object.hasOwn(headers, key)) others.push(readTree(reader));
      else headers[key] = readEntry(reader, declared[key]!);
      return true;
    });
    return others.length > 0 ? { ...headers, $any: others } : headers;
  };
  return readAt(envelope, ['header'], readContent) ?? {};
}

export function readDetail(envelope: Envelope, faults: Entries): FaultDetail | undefined {
  const readContent: Read<FaultDetail | undefined> = (reader) => {
    let detail: FaultDetail | undefined;
    visitChildren(reader, (name) => {
      const kind = detail === undefined ? keyOf(name, faults, envelope.options) : undefined;
      if (kind !== undefined) detail = { kind, value: readEntry(reader, faults[kind]!) };
      return kind !== undefined;
    });
    return detail;
  };
  return readAt(envelope, ['body', 'fault', 'detail'], readContent);
}

export function declaresAny(faults: Entries, elements: readonly XmlElement[]): boolean {
  return Object.values(faults).some(
    ({ tag, isEncoded }) => isEncoded || elements.some(({ local }) => local === tag.local),
  );
}

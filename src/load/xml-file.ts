import { readFileSync } from 'node:fs';
import { XMLParser } from 'fast-xml-parser';
import { XmlError } from '../../templates/errors.js';
import { DEFAULT_LIMITS } from '../../templates/limits.js';
import { normalizeLineEnds } from '../../templates/xml/entities.js';
import { renewBudget } from '../../templates/xml/entities.js';
import { Scanner } from '../../templates/xml/scanner.js';
import { clarkName, XML_NAMESPACE, type QName } from '../../templates/xml/tag.js';
import type { Diagnostics, Position, SourceFile } from '../common/diagnostics.js';
import { decodeLeniently, mendXml, withoutInstructions, XML_NAMESPACE_ALIAS, type OnSlip } from './xml-slips.js';

export { clarkName };

/** An element of a schema, a WSDL or a catalog. */
export interface XmlNode extends QName, Position {
  /** By local name, or for a qualified one by `{namespace}local`. */
  readonly attributes: Map<string, string>;
  children: XmlNode[];
  /** Its text and children, in order. */
  readonly content: (XmlNode | string)[];
  /** The namespace bindings in scope. */
  readonly prefixes: ReadonlyMap<string, string>;
}

type ParsedNode = Record<string | symbol, unknown>;

/** Put before every name, so that none is taken for a member of Object. */
const MARK = '~';
const ATTRIBUTES = ':@';
const METADATA = XMLParser.getMetaDataSymbol() as unknown as symbol;

const parser = new XMLParser({
  preserveOrder: true,
  captureMetaData: true,
  ignoreAttributes: false,
  attributeNamePrefix: MARK,
  transformTagName: (name) => (name.startsWith(MARK) ? name : MARK + name),
  cdataPropName: '#cdata',
  ignorePiTags: true,
  trimValues: false,
  parseTagValue: false,
  processEntities: false,
  jPath: false,
  maxNestedTags: DEFAULT_LIMITS.depth,
});

export function describeFileError(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  const causes: Record<string, string> = {
    ENOENT: 'there is no such file',
    EACCES: 'permission is denied',
    EISDIR: 'it is a folder',
  };
  return causes[code ?? ''] ?? message;
}

export function reportXmlError(error: unknown, file: SourceFile, diagnostics: Diagnostics): void {
  if (!(error instanceof XmlError)) throw error;
  const { line, column, reason: message } = error;
  const excerpt = file.text.split(/\r\n?|\n/, line)[line - 1];
  const hint = error.code === 'malformed-xml' ? 'Mend the file so that it is well-formed XML.' : undefined;
  diagnostics.add({
    severity: 'error',
    message,
    file: file.path,
    line,
    column,
    ...(excerpt && { excerpt }),
    ...(hint && { hint }),
  });
}

export function readXmlFile(path: string, diagnostics: Diagnostics): XmlNode | undefined {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    diagnostics.error(path, `Cannot read this file: ${describeFileError(error)}`);
    return undefined;
  }
  return parseXml(path, bytes, diagnostics);
}

/**
 * fast-xml-parser builds the tree. What it leaves out is done with the runtime's scanner: the check
 * for well-formedness, the DOCTYPE, references and the normalising of attribute values.
 */
export function parseXml(path: string, source: Uint8Array | string, diagnostics: Diagnostics): XmlNode | undefined {
  let text = '';
  const slips: Parameters<OnSlip>[] = [];
  const onSlip: OnSlip = (...slip) => slips.push(slip);
  try {
    text = normalizeLineEnds(typeof source === 'string' ? source : decodeLeniently(source, onSlip));
    const mended = mendXml(text, onSlip);
    const scanner = new Scanner(mended, {
      ...DEFAULT_LIMITS,
      entityExpansion: DEFAULT_LIMITS.entityExpansion + text.length * 4,
    });
    scanner.openDocument();
    const { start } = scanner;
    scanner.walk({});
    const body = scanner.source.slice(start, scanner.position);
    scanner.readEpilog();
    scanner.release();
    renewBudget(scanner.entities);
    const [root] = parser.parse(withoutInstructions(body)) as ParsedNode[];
    // The scanner's text differs where entities hold markup.
    const file = { path, text: scanner.source === mended ? text : scanner.source };
    for (const [offset, message, hint] of slips) diagnostics.warning({ file, offset }, message, hint);
    return new TreeBuilder(file, scanner, start).build(root!, new Map([['xml', XML_NAMESPACE]]));
  } catch (error) {
    reportXmlError(error, { path, text }, diagnostics);
    return undefined;
  }
}

class TreeBuilder {
  private readonly file: SourceFile;
  private readonly scanner: Scanner;
  private readonly start: number;

  constructor(file: SourceFile, scanner: Scanner, start: number) {
    this.file = file;
    this.scanner = scanner;
    this.start = start;
  }

  build(parsed: ParsedNode, outer: ReadonlyMap<string, string>): XmlNode {
    const key = Object.keys(parsed).find((name) => name !== ATTRIBUTES)!;
    const name = key.slice(MARK.length);
    const offset = this.start + ((parsed[METADATA] as { startIndex?: number } | undefined)?.startIndex ?? 0);
    const given = this.attributesOf(parsed, name, offset);
    const declared = given.filter(([attribute]) => attribute === 'xmlns' || attribute.startsWith('xmlns:'));
    const prefixes =
      declared.length === 0
        ? outer
        : new Map([
            ...outer,
            ...declared.map(
              ([attribute, uri]) => [attribute.slice(6), uri === XML_NAMESPACE_ALIAS ? XML_NAMESPACE : uri] as const,
            ),
          ]);
    const attributes = new Map<string, string>();
    for (const entry of given) {
      if (declared.includes(entry)) continue;
      const [attribute, value] = entry;
      attributes.set(attribute.includes(':') ? clarkName(resolveName(attribute, prefixes)!) : attribute, value);
    }
    const content = (parsed[key] as ParsedNode[]).map((child) => {
      if ('#text' in child) return this.scanner.entities.text(child['#text'] as string, offset);
      if ('#cdata' in child) return ((child['#cdata'] as ParsedNode[])[0]?.['#text'] as string | undefined) ?? '';
      return this.build(child, prefixes);
    });
    const children = content.filter((child) => typeof child !== 'string');
    const { namespace, local } = resolveName(name, prefixes)!;
    return { namespace, local, file: this.file, offset, attributes, children, content, prefixes };
  }

  private attributesOf(parsed: ParsedNode, element: string, offset: number): [string, string][] {
    const { entities, doctype } = this.scanner;
    const given = Object.entries((parsed[ATTRIBUTES] ?? {}) as Record<string, string>).map(
      ([name, value]): [string, string] => [name.slice(MARK.length), entities.attribute(value, offset)],
    );
    for (const [name, { fallback }] of doctype?.attributes.get(element) ?? []) {
      if (fallback !== undefined && !given.some(([other]) => other === name)) given.push([name, fallback]);
    }
    return given;
  }
}

/** Undefined where the prefix is not bound. */
export function resolveName(name: string, prefixes: ReadonlyMap<string, string>): QName | undefined {
  const colon = name.indexOf(':');
  const namespace = colon < 0 ? (prefixes.get('') ?? '') : prefixes.get(name.slice(0, colon));
  return namespace === undefined ? undefined : { namespace, local: name.slice(colon + 1) };
}

export function textOf(node: XmlNode): string {
  return node.content.map((part) => (typeof part === 'string' ? part : textOf(part))).join('');
}

/** Where an attribute stands in the node's start tag, or the node itself where it has none such. */
export function attributePosition(node: XmlNode, name: string): Position {
  const tokens = /([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')|>/g;
  tokens.lastIndex = node.offset;
  for (let token; (token = tokens.exec(node.file.text)) && token[0] !== '>';) {
    if (token[1] === name) return { file: node.file, offset: token.index };
  }
  return node;
}

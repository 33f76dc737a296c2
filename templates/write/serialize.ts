import type { ContentModel, ElementMember, Item } from '../content/content-model.js';
import { alternatives, describeValue, explainOverflow, placelessError, XmlError } from '../errors.js';
import type { DocumentInfo, Namespaces } from '../xml/document.js';
import { ElementPath } from '../xml/element-path.js';
import { encoderFor, type Encoder } from '../xml/encode.js';
import type { Prefixes } from '../xml/prefixes.js';
import { END, findTag, XSI_LOCATION, XSI_PLAIN_LOCATION, type Tag } from '../xml/tag.js';
import { isXmlName } from '../xml/tree-writer.js';
import { lineBreaksFor } from './line-breaks.js';
import { NEEDS_NO_DEFAULT } from './name-writer.js';
import { planPrefixes, rootDeclarations } from './prefix-plans.js';
import { printProlog } from './prolog.js';
import { isTailored, TailoredWriter } from './tailored-writer.js';
import type { AnyWriteOptions, ElementName, Serialized, WriteOptions } from './write-options.js';
import { Writer, type Write } from './writer.js';

function renamed(tag: Tag, wanted: Partial<ElementName> | undefined): Tag {
  if (wanted === undefined && tag !== END) return tag;
  const name = { local: wanted?.name ?? tag.local, namespace: wanted?.namespace ?? tag.namespace };
  if (isXmlName(name)) return findTag(name.namespace, name.local);
  throw placelessError(
    'invalid-value',
    `Found ${describeValue(wanted?.name)}, expected a valid name for the element, without a prefix`,
  );
}

function writeLocations(writer: Writer, info: DocumentInfo, wanted: AnyWriteOptions['schemaLocation']): void {
  let { schemaLocation: pairs, noNamespaceSchemaLocation: plain } = info;
  if (typeof wanted === 'string') [pairs, plain] = /\S\s+\S/.test(wanted) ? [wanted] : [undefined, wanted];
  else if (wanted !== undefined) {
    const entries = Object.entries(wanted);
    pairs = entries.flatMap((entry) => (entry[0] === '' ? [] : entry)).join(' ') || undefined;
    plain = entries.find(([namespace]) => namespace === '')?.[1];
  }
  if (pairs !== undefined) writer.rawAttribute(XSI_LOCATION, pairs);
  if (plain !== undefined) writer.rawAttribute(XSI_PLAIN_LOCATION, plain);
}

/** A fragment gets no line end of its own. */
export function documentEnd({ indent, newline = '\n', declaration }: AnyWriteOptions): string {
  return indent === undefined || declaration === false ? '' : newline;
}

interface Written {
  writer: Writer;
  encoder: Encoder | undefined;
  /** Up to the root's own attributes, and from there on. */
  head: string;
  body: string;
}

export function createWriter(
  prefixes: Prefixes,
  options: AnyWriteOptions,
  info: DocumentInfo,
  encoder: Encoder | undefined,
  Kind = isTailored(options) ? TailoredWriter : Writer,
): Writer {
  const writer = new Kind(prefixes, options);
  writer.allowsControls = info.version === '1.1' && options.declaration !== false;
  if (options.indent !== undefined) writer.lineBreaks = lineBreaksFor(options.newline ?? '\n', options.indent);
  writer.canEncode = encoder?.has;
  writer.trustsPlain &&= encoder?.has === undefined;
  return writer;
}

export function writeDocument<T>(
  value: T,
  tag: Tag,
  write: Write<T>,
  schema: Namespaces,
  options: AnyWriteOptions,
  info: DocumentInfo,
  Kind?: typeof Writer,
): Written {
  const root = renamed(tag, options.root);
  const encoder = options.encoding === undefined ? undefined : encoderFor(options.encoding);
  const plan = planPrefixes(root, schema, info, options);
  for (let allowsDefault = true, hasPath = options.onIssue !== undefined; ;) {
    const prefixes = plan.prefixes.copy();
    if (!allowsDefault) prefixes.defaultNamespace = undefined;
    const writer = createWriter(prefixes, options, info, encoder, Kind);
    if (hasPath) writer.path = new ElementPath();
    try {
      if (info.$unknown !== undefined) writer.restore(info.$unknown);
      writer.root(root, value, () => {
        writeLocations(writer, info, options.schemaLocation);
        write(writer, value);
      });
      const head = `${printProlog(info, options, encoder)}<${writer.rootName}${rootDeclarations(writer, prefixes, plan)}`;
      writer.deliverIssues();
      return { writer, encoder, head, body: writer.take() };
    } catch (error) {
      if (error === NEEDS_NO_DEFAULT) {
        if (!allowsDefault) writer.failUnderDefault();
        allowsDefault = false;
      } else if (writer.path !== undefined || !(error instanceof XmlError)) throw explainOverflow(error);
      hasPath = true;
    }
  }
}

export function serialize<T, E extends string | undefined>(
  value: T,
  tag: Tag,
  write: Write<T>,
  schema: Namespaces,
  options: WriteOptions<E> = {},
  info: DocumentInfo = {},
): Serialized<E> {
  const { encoder, head, body } = writeDocument(value, tag, write, schema, options, info);
  const text = head + body + documentEnd(options);
  return (encoder?.encode(text) ?? text) as Serialized<E>;
}

export function rootMember(document: Item, roots: ContentModel): { tag: Tag; write: Write<never> } {
  const kind = (document as Partial<Item> | null | undefined)?.kind;
  const member = typeof kind === 'string' ? roots.find(kind) : undefined;
  if (member !== undefined) {
    const { tag, type, write } = member as ElementMember;
    return { tag, write: type ? (writer, value) => writer.simple(value, type) : (write as Write<never>) };
  }
  const kinds = alternatives(roots.members.map((other) => `"${other.kind}"`));
  throw placelessError('wrong-root', `Found the kind ${describeValue(kind)}, expected ${kinds}`);
}

export function serializeDocument<E extends string | undefined>(
  document: Item & DocumentInfo,
  roots: ContentModel,
  schema: Namespaces,
  options?: WriteOptions<E>,
): Serialized<E> {
  const { tag, write } = rootMember(document, roots);
  return serialize(document.value as never, tag, write, schema, options, document);
}

export type RootOptions<E extends string | undefined> = WriteOptions<E> & { root: ElementName };
export type ListOptions<E extends string | undefined> = RootOptions<E> & { item: ElementName };

export function serializeAs<T, E extends string | undefined>(
  value: T,
  write: Write<T>,
  schema: Namespaces,
  options: RootOptions<E>,
): Serialized<E> {
  return serialize(value, END, write, schema, options);
}

export function serializeListAs<T, E extends string | undefined>(
  values: readonly T[],
  write: Write<T>,
  schema: Namespaces,
  options: ListOptions<E>,
): Serialized<E> {
  const item = renamed(END, { ...options.item, namespace: options.item.namespace ?? options.root.namespace });
  return serializeAs(values, (writer) => writer.elements(item, values, write), schema, options);
}

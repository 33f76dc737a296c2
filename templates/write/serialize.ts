import type { ContentModel, ElementMember, Item } from '../content/content-model.js';
import type { DocumentInfo, Namespaces } from '../xml/document.js';
import { alternatives, describeValue, DETOUR, placelessError } from '../errors.js';
import { DEFAULT_LIMITS, limitsFrom } from '../limits.js';
import { explainOverflow } from '../read/parse.js';
import { Scanner } from '../xml/scanner.js';
import { END, findTag, XSI_LOCATION, XSI_PLAIN_LOCATION, type Tag } from '../xml/tag.js';
import { encoderFor, type Encoder } from '../xml/encode.js';
import { planPrefixes, rootDeclarations, type PrefixPlan } from './prefix-plans.js';
import type { Prefixes } from '../xml/prefixes.js';
import { TrackingWriter } from './tracking-writer.js';
import { isXmlName } from '../xml/tree-writer.js';
import { NEEDS_NO_DEFAULT } from './value-writer.js';
import type { AnyWriteOptions, ElementName, Serialized, WriteOptions } from './write-options.js';
import { Writer, type Write } from './writer.js';

/** The options that the fast writer can honour. */
const UNTRACKED = ['declaration', 'bom', 'prefixes', 'schemaLocation', 'root', 'onIssue', 'limits'];

export function needsTracking(options: AnyWriteOptions): boolean {
  for (const name in options) {
    if (options[name as keyof AnyWriteOptions] !== undefined && !UNTRACKED.includes(name)) return true;
  }
  return false;
}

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

function checkedDoctype(doctype: string): string {
  const scanner = new Scanner(`${doctype}<a/>`, DEFAULT_LIMITS);
  scanner.openDocument();
  scanner.release();
  if (scanner.doctype?.text === doctype) return doctype;
  throw placelessError('invalid-value', `Found ${describeValue(doctype)}, expected one DOCTYPE declaration`);
}

const USUAL_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

/** All that comes before the root's own attributes. */
function documentStart(
  writer: Writer,
  plan: PrefixPlan,
  info: DocumentInfo,
  options: AnyWriteOptions,
  encoder: Encoder | undefined,
): string {
  const lineEnd = options.indent === undefined ? '' : (options.newline ?? '\n');
  let start = (options.bom ?? encoder?.hasBomByDefault) && encoder?.has === undefined ? '\uFEFF' : '';
  if (options.declaration !== false) {
    const version = info.version === '1.1' ? '1.1' : '1.0';
    const isUsual = version === '1.0' && encoder === undefined;
    start +=
      (isUsual ? USUAL_DECLARATION : `<?xml version="${version}" encoding="${encoder?.name ?? 'UTF-8'}"?>`) + lineEnd;
    if (info.doctype !== undefined) start += checkedDoctype(info.doctype) + lineEnd;
  }
  return `${start}<${writer.rootName}${rootDeclarations(writer, writer.prefixes, plan)}`;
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

/** Tries the fast writer first, unless the options or `tracker` call for a tracking one. */
export function writeDocument<T>(
  value: T,
  tag: Tag,
  write: Write<T>,
  schema: Namespaces,
  options: AnyWriteOptions,
  info: DocumentInfo,
  tracker?: (prefixes: Prefixes) => TrackingWriter,
): Written {
  const root = renamed(tag, options.root);
  const encoder = options.encoding === undefined ? undefined : encoderFor(options.encoding);
  let isTracked = tracker !== undefined || needsTracking(options) || info.$unknown !== undefined;
  const plan = planPrefixes(root, schema, info, options.prefixes);
  for (let allowsDefault = true; ;) {
    const prefixes = plan.prefixes.copy();
    if (!allowsDefault) prefixes.defaultNamespace = undefined;
    const writer = !isTracked
      ? new Writer(prefixes, limitsFrom(options.limits))
      : (tracker?.(prefixes) ?? new TrackingWriter(prefixes, options, encoder, info.$unknown));
    writer.allowsControls = info.version === '1.1' && options.declaration !== false;
    try {
      writer.root(root, value, () => {
        writeLocations(writer, info, options.schemaLocation);
        write(writer, value);
      });
      const head = documentStart(writer, plan, info, options, encoder);
      if (writer instanceof TrackingWriter) for (const issue of writer.issues) options.onIssue?.(issue);
      return { writer, encoder, head, body: writer.take() };
    } catch (error) {
      if (error === DETOUR && !isTracked) isTracked = true;
      else if (error === NEEDS_NO_DEFAULT && allowsDefault) allowsDefault = false;
      else throw explainOverflow(error);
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

export function rootMember(document: Item, roots: ContentModel): ElementMember {
  const kind = (document as Partial<Item> | null | undefined)?.kind;
  const member = typeof kind === 'string' ? roots.find(kind) : undefined;
  if (member !== undefined) return member as ElementMember;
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

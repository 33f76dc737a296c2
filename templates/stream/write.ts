import type { ContentModel, Item } from '../content/content-model.js';
import type { DocumentInfo, Namespaces } from '../xml/document.js';
import { DETOUR, placelessError, XmlError, type IssueCode } from '../errors.js';
import { limitsFrom } from '../limits.js';
import type { SimpleType } from '../values/simple-type.js';
import { encoderFor, type Encoder } from '../xml/encode.js';
import { declarationsOf } from '../write/prefix-plans.js';
import { documentEnd, needsTracking, rootMember, serializeDocument, writeDocument } from '../write/serialize.js';
import { TrackingWriter, type Position } from '../write/tracking-writer.js';
import { NEEDS_NO_DEFAULT } from '../write/value-writer.js';
import type { AnyWriteOptions, Serialized, WriteOptions } from '../write/write-options.js';
import { Writer, type Write } from '../write/writer.js';
import type { Tag } from '../xml/tag.js';

const CHUNK = 1 << 14;

/** Where the streamed items go, and how each is written. */
interface Gap {
  /** What was written before it. */
  head: string;
  position: Position;
  min: number;
  max: number;
  put(writer: Writer, item: unknown): void;
  nameOf(item: unknown): string;
}

/** Writes the document around the stream, and notes the place where it meets `list`. */
class FrameWriter extends TrackingWriter {
  list: readonly unknown[] = [];
  gap: Gap | undefined = undefined;

  override elements<T>(tag: Tag, values: readonly T[], write: Write<T>, min = 0, max = Infinity): void {
    if (values !== this.list) super.elements(tag, values, write, min, max);
    else
      this.openGap({ min, max, put: (writer, item) => writer.element(tag, item as T, write), nameOf: () => tag.local });
  }

  override texts<T>(tag: Tag, values: readonly T[], type: SimpleType<T>, min = 0, max = Infinity): void {
    if (values !== this.list) super.texts(tag, values, type, min, max);
    else this.openGap({ min, max, put: (writer, item) => writer.text(tag, item as T, type), nameOf: () => tag.local });
  }

  override items(model: ContentModel, items: readonly (Item | string)[], min = 0, max = Infinity): void {
    if (items !== this.list) super.items(model, items, min, max);
    else
      this.openGap({
        min,
        max,
        put: (writer, item) => writer.item(model, item as Item),
        nameOf: (item) => (item as Item).kind.replace(/.*:/, ''),
      });
  }

  private openGap(rules: Omit<Gap, 'head' | 'position'>): void {
    if (this.gap !== undefined) this.fail('invalid-value', 'The list to stream into stands twice in the document');
    for (const item of this.list) rules.put(this, item);
    this.closeStartTag();
    this.gap = { ...rules, head: this.take(), position: this.position };
  }
}

/** Writes the items after the first, when the root's namespace declarations have gone out. */
class GapFiller {
  private readonly frame: FrameWriter;
  private readonly gap: Gap;
  private readonly options: AnyWriteOptions;
  private readonly encoder: Encoder | undefined;
  private fast: Writer | undefined;
  private text = '';
  private count: number;

  constructor(frame: FrameWriter, count: number, options: AnyWriteOptions, encoder: Encoder | undefined) {
    this.frame = frame;
    this.gap = frame.gap!;
    this.count = count;
    this.options = options;
    this.encoder = encoder;
    const isPlain =
      !needsTracking(options) && this.gap.position.defaultNamespace === (frame.prefixes.defaultNamespace ?? '');
    this.fast = isPlain ? this.newFastWriter() : undefined;
  }

  get size(): number {
    return this.text.length + (this.fast?.size ?? 0);
  }

  add(item: unknown): void {
    if (this.count++ === this.gap.max) this.report('too-many', `Found more than ${this.gap.max} items in the stream`);
    if (this.fast === undefined || !this.addQuickly(this.fast, item)) this.addThoroughly(item);
  }

  take(): string {
    const text = this.text + (this.fast?.take() ?? '');
    this.text = '';
    return text;
  }

  finish(): void {
    const { count, gap } = this;
    if (count < gap.min)
      this.report('missing-element', `Found ${count} items in the stream, expected at least ${gap.min}`);
  }

  private newFastWriter(): Writer {
    const writer = new Writer(this.frame.prefixes.copy(), limitsFrom(this.options.limits));
    writer.depth = this.gap.position.depth;
    writer.allowsControls = this.frame.allowsControls;
    return writer;
  }

  /** Takes the item back where it has an issue, or needs a namespace that the root does not declare. */
  private addQuickly(writer: Writer, item: unknown): boolean {
    const { size } = writer;
    try {
      this.gap.put(writer, item);
      if (writer.prefixes.declared.size === this.frame.prefixes.declared.size) {
        const { counts } = this.gap.position;
        const name = this.gap.nameOf(item);
        counts.set(name, (counts.get(name) ?? 0) + 1);
        return true;
      }
    } catch (error) {
      if (error !== DETOUR && error !== NEEDS_NO_DEFAULT) throw error;
    }
    this.text += writer.take().slice(0, size);
    this.fast = this.newFastWriter();
    return false;
  }

  private addThoroughly(item: unknown): void {
    const { prefixes, allowsControls } = this.frame;
    const writer = new TrackingWriter(prefixes.copy(), this.options, this.encoder, undefined);
    writer.position = this.gap.position;
    writer.allowsControls = allowsControls;
    try {
      this.gap.put(writer, item);
      const declarations = declarationsOf(writer, writer.prefixes, prefixes.declared);
      this.text += writer.take().replace(/<[^\s/>]+/, (start) => start + declarations);
    } catch (error) {
      if (error !== NEEDS_NO_DEFAULT) throw error;
      writer.fail(
        'invalid-value',
        'A name in no namespace cannot be written under a default namespace; give that a prefix',
      );
    }
    for (const issue of writer.issues) this.options.onIssue?.(issue);
  }

  private report(code: IssueCode, message: string): void {
    const issue = { code, message, path: this.gap.position.path, line: 0, column: 0 };
    if (this.options.onIssue === undefined) throw new XmlError(issue);
    this.options.onIssue(issue);
  }
}

/** Writes `document` in chunks, with `items` after whatever `list`, one of its arrays, holds. */
export async function* streamDocument<T, E extends string | undefined>(
  document: Item & DocumentInfo,
  list: T[],
  items: AsyncIterable<T> | Iterable<T>,
  roots: ContentModel,
  schema: Namespaces,
  options: WriteOptions<E> = {},
): AsyncGenerator<Serialized<E>, void, undefined> {
  const encoder = options.encoding === undefined ? undefined : encoderFor(options.encoding);
  const encode = (text: string): Serialized<E> => (encoder?.encode(text) ?? text) as Serialized<E>;
  const { tag, write } = rootMember(document, roots);
  let filler: GapFiller | undefined;
  let tail = '';

  /** The first item is written as part of the document, so that its branch is chosen and its namespaces declared. */
  function start(first: T): string {
    list.push(first);
    try {
      const { writer, head, body } = writeDocument(
        document.value as never,
        tag,
        write,
        schema,
        options,
        document,
        (prefixes) => Object.assign(new FrameWriter(prefixes, options, encoder, document.$unknown), { list }),
      );
      const frame = writer as FrameWriter;
      if (frame.gap === undefined)
        throw placelessError(
          'invalid-value',
          'The list to stream into is no array of a repeated element in the document',
        );
      filler = new GapFiller(frame, list.length, options, encoder);
      tail = body + documentEnd(options);
      return head + frame.gap.head;
    } finally {
      list.pop();
    }
  }

  // Awaiting each item of a plain iterable would cost as much as writing it.
  const iterator = Symbol.asyncIterator in items ? items[Symbol.asyncIterator]() : items[Symbol.iterator]();
  try {
    for (;;) {
      const step = iterator.next();
      const next = 'then' in step ? await step : step;
      if (next.done) break;
      if (filler === undefined) yield encode(start(next.value));
      else {
        filler.add(next.value);
        if (filler.size >= CHUNK) yield encode(filler.take());
      }
    }
  } finally {
    await iterator.return?.();
  }
  filler?.finish();
  yield filler === undefined ? serializeDocument(document, roots, schema, options) : encode(filler.take() + tail);
}

import type { ContentModel, Item } from '../content/content-model.js';
import { placelessError } from '../errors.js';
import type { SimpleType } from '../values/simple-type.js';
import { writeItem } from '../write/items.js';
import { NEEDS_NO_DEFAULT } from '../write/name-writer.js';
import { createWriter, documentEnd, rootMember, serializeDocument, writeDocument } from '../write/serialize.js';
import { TailoredWriter } from '../write/tailored-writer.js';
import type { Serialized, WriteOptions } from '../write/write-options.js';
import type { Write, Writer } from '../write/writer.js';
import type { DocumentInfo, Namespaces } from '../xml/document.js';
import { copyOfPath } from '../xml/element-path.js';
import { encoderFor } from '../xml/encode.js';
import type { Tag } from '../xml/tag.js';

const STREAM_CHUNK = 1 << 14;

/** How many streamed items there may be, and how each is written. */
interface Rules {
  min: number;
  max: number;
  put(writer: Writer, item: unknown): void;
}

/** Where the streamed items go: what was written before that place, and the writer's state there. */
interface Gap extends Rules {
  head: string;
  state: Pick<TailoredWriter, 'depth' | 'path' | 'defaultNamespace' | 'lineBreaks'>;
  declared: [prefix: string, namespace: string][];
}

/** A writer for the document around a stream, which calls `onGap` where it meets `list`. */
function frameWriterFor(list: readonly unknown[], onGap: (gap: Gap) => void): typeof Writer {
  return class extends TailoredWriter {
    private isPastGap = false;

    override elements<T>(tag: Tag, values: readonly T[], write: Write<T>, min = 0, max = Infinity): void {
      if (values !== list) super.elements(tag, values, write, min, max);
      else this.openGap({ min, max, put: (writer, item) => writer.element(tag, item as T, write) });
    }

    override texts<T>(tag: Tag, values: readonly T[], type: SimpleType<T>, min = 0, max = Infinity): void {
      if (values !== list) super.texts(tag, values, type, min, max);
      else this.openGap({ min, max, put: (writer, item) => writer.text(tag, item as T, type) });
    }

    override streamsItems(model: ContentModel, items: readonly unknown[], min: number, max: number): boolean {
      if (items === list) this.openGap({ min, max, put: (writer, item) => writeItem(writer, model, item as Item) });
      return items === list;
    }

    private openGap(rules: Rules): void {
      if (this.isPastGap) this.fail('invalid-value', 'The list to stream into stands twice in the document');
      this.isPastGap = true;
      for (const item of list) rules.put(this, item);
      this.closeStartTag();
      const state = {
        depth: this.depth,
        path: copyOfPath(this.path),
        defaultNamespace: this.defaultNamespace,
        lineBreaks: this.lineBreaks,
      };
      onGap({ ...rules, head: this.take(), state, declared: [...this.prefixes.declared] });
    }
  };
}

/** Writes the items after the first. */
class GapFiller {
  readonly writer: Writer;
  private readonly gap: Gap;
  private count: number;

  constructor(writer: Writer, gap: Gap, count: number) {
    this.writer = Object.assign(writer, gap.state);
    this.gap = gap;
    this.count = count;
    writer.prefixes.local = undefined;
    for (const [prefix, namespace] of gap.declared) writer.prefixes.reserve(prefix, namespace);
    // The root's declarations have gone out, so an element that needs another one makes it itself.
    writer.prefixes.local = true;
  }

  add(item: unknown): void {
    const { writer, gap } = this;
    if (this.count++ === gap.max) writer.report('too-many', `Found more than ${gap.max} items in the stream`);
    try {
      gap.put(writer, item);
    } catch (error) {
      if (error !== NEEDS_NO_DEFAULT) throw error;
      writer.failUnderDefault();
    }
    writer.deliverIssues();
  }

  take(): string {
    this.gap.state.path.countedAt(0);
    return this.writer.take();
  }

  finish(): void {
    const { writer, count, gap } = this;
    if (count < gap.min)
      writer.report('missing-element', `Found ${count} items in the stream, expected at least ${gap.min}`);
    writer.deliverIssues();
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
      let gap: Gap | undefined;
      const Frame = frameWriterFor(list, (found) => (gap = found));
      const { writer, head, body } = writeDocument(
        document.value as never,
        tag,
        write,
        schema,
        options,
        document,
        Frame,
      );
      if (gap === undefined)
        throw placelessError(
          'invalid-value',
          'The list to stream into is no array of a repeated element in the document',
        );
      filler = new GapFiller(createWriter(writer.prefixes.copy(), options, document, encoder), gap, list.length);
      tail = body + documentEnd(options);
      return head + gap.head;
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
        if (filler.writer.size >= STREAM_CHUNK) yield encode(filler.take());
      }
    }
  } finally {
    await iterator.return?.();
  }
  filler?.finish();
  yield filler === undefined ? serializeDocument(document, roots, schema, options) : encode(filler.take() + tail);
}

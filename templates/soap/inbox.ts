/** The attachments of a response. Only the message's own parts count: nothing is fetched. */
import { quote } from '../errors.js';
import { limitMessage, limitsFrom } from '../limits.js';
import { readWith } from '../read/parse.js';
import type { ReadOptions } from '../read/read-options.js';
import type { Reader } from '../read/reader.js';
import { encodeBase64 } from '../values/binary.js';
import { Scanner } from '../xml/scanner.js';
import type { MimePart } from './multipart.js';
import type { Described } from './operation.js';
import { Placeholders, XOP_NAMESPACE } from './placeholders.js';
import { replaceElements, replaceTexts } from './trees.js';
import { decodeUri } from './uri.js';

const LONGEST_REFERENCE = 2000;

export class Inbox {
  readonly parts: MimePart[];
  private readonly byReference = new Map<string, MimePart>();
  private readonly placeholders = new Placeholders<MimePart>();
  private readonly used = new Set<MimePart>();
  private readonly texts = new Map<MimePart, string>();

  constructor(parts: MimePart[]) {
    this.parts = parts;
    for (const part of [...parts].reverse()) {
      this.byReference.set(`cid:${part.id}`, part);
      if (part.location !== undefined) this.byReference.set(part.location, part);
    }
  }

  /** The envelope with a placeholder for each `xop:Include`. */
  markIncludes(text: string, options: ReadOptions): string {
    const limits = limitsFrom(options.limits);
    // Naming one part many times over is the same trick as nesting entities.
    let allowance = this.parts.reduce((sum, { body }) => sum + body.length, limits.entityExpansion);
    return readWith(new Scanner(text, limits), (scanner) =>
      replaceElements(scanner, () => {
        const { tag, start, attributes, attributeCount } = scanner;
        if (tag.local !== 'Include' || tag.namespace !== XOP_NAMESPACE) return undefined;
        const href = attributes.slice(0, attributeCount).find((it) => it.tag.local === 'href')?.value ?? '';
        const part =
          this.take(href) ??
          this.take(`cid:${href}`) ??
          scanner.fail(`Found an xop:Include of ${quote(href)}, which is no part of the message`, start);
        allowance -= part.body.length;
        if (allowance < 0) scanner.fail(limitMessage(limits, 'entityExpansion'), start, 'limit-exceeded');
        return this.placeholders.add(part);
      }),
    );
  }

  /** Lets the reader's binary and swaRef fields take the parts that they name. */
  serve(reader: Reader): void {
    const attached = (text: string): Uint8Array | undefined =>
      text.length > LONGEST_REFERENCE ? undefined : (this.placeholders.find(text.trim()) ?? this.take(text))?.body;
    Object.assign(reader, { attached });
  }

  /** Puts base64 where a placeholder has come to stand in a string or an untyped tree. */
  restore<T>(value: T): T {
    if (this.placeholders.isEmpty) return value;
    return replaceTexts(value, (text) =>
      this.placeholders.replaceIn(text, (part) => {
        if (!this.texts.has(part)) this.texts.set(part, encodeBase64(part.body));
        return this.texts.get(part)!;
      }),
    );
  }

  /** Fills the fields of `mime:content` parts: by WS-I's rule for their ids, or else in order. */
  fill(value: object, fields: NonNullable<Described['attachments']>): void {
    const values = value as Record<string, unknown>;
    const free = this.parts.filter((part) => !this.used.has(part));
    const ownerOf = ({ id }: MimePart): string | undefined =>
      Object.keys(fields).find((name) => decodeUri(id).split('=')[0] === name);
    const nameless = free.filter((part) => ownerOf(part) === undefined);
    for (const [name, { field }] of Object.entries(fields))
      values[field] ??= (free.find((part) => ownerOf(part) === name) ?? nameless.shift())?.body;
  }

  private take(reference: string): MimePart | undefined {
    const plain = reference.trim().replace(/^cid:/i, 'cid:');
    const part = this.byReference.get(decodeUri(plain)) ?? this.byReference.get(plain);
    if (part !== undefined) this.used.add(part);
    return part;
  }
}

import type { ComplexType } from '../content/complex-type.js';
import type { ContentModel, Item } from '../content/content-model.js';
import type { Unknown, UnknownContent, UnknownLeaf, XmlElement } from '../data.js';
import { placelessError, XmlError, type Issue, type IssueCode } from '../errors.js';
import { limitMessage, limitsFrom } from '../limits.js';
import { Fault, NO_SCOPE, type SimpleType } from '../values/simple-type.js';
import { ILLEGAL_CHARACTER, isBlank } from '../xml/characters.js';
import { countStep } from '../xml/scanner.js';
import type { Tag } from '../xml/tag.js';
import type { Encoder } from '../xml/encode.js';
import type { Prefixes } from '../xml/prefixes.js';
import type { Spelling } from '../xml/spelling.js';
import type { AnyWriteOptions } from './write-options.js';
import { Writer, type Write } from './writer.js';

/** An element that is being written. */
interface Frame {
  /** With indexes, and without. */
  path: string;
  plainPath: string;
  value: unknown;
  counts: Map<string, number> | undefined;
  /** Whether white space in it is data. */
  holdsText: boolean;
  hasChildren: boolean;
  /** What `$unknown` puts after each child, and what it adds to each. */
  waiting?: Map<string | undefined, UnknownContent[]>;
  leaves?: Map<string, UnknownLeaf>;
  attributes?: Unknown['attributes'];
  /** The values of its optional elements, and its own with the absent ones marked. */
  optional?: Set<unknown>;
  marked?: object;
  keptText?: string | undefined;
  /** Unknown content that follows the last child, reversed, and how much text has been written since. */
  due: UnknownContent[];
  textLength: number;
  /** What `endElement` needs. */
  step: string;
  outerDefault: string;
}

/** A place among an element's children, from which another writer can go on. */
export interface Position extends Pick<Frame, 'path' | 'plainPath' | 'holdsText'> {
  counts: Map<string, number>;
  depth: number;
  defaultNamespace: string;
}

const ABSENT = {};

function frame(path: string, plainPath: string, value: unknown, holdsText: boolean): Frame {
  return {
    path,
    plainPath,
    value,
    counts: undefined,
    holdsText,
    hasChildren: false,
    due: [],
    textLength: 0,
    step: '',
    outerDefault: '',
  };
}

function holdsOnlyEmptyLists(value: unknown): boolean {
  if (Array.isArray(value)) return value.length === 0;
  if (typeof value !== 'object' || value === null) return false;
  const fields = Object.entries(value).flatMap(([key, field]) =>
    key === '$type' || field === undefined ? [] : [field as unknown],
  );
  return fields.length > 0 && fields.every((field) => Array.isArray(field) && field.length === 0);
}

/** Runs the same compiled functions as Writer, but knows its path: for errors, options and `$unknown`. */
export class TrackingWriter extends Writer {
  private readonly options: AnyWriteOptions;
  private readonly encoder: Encoder | undefined;
  private readonly indent: string | undefined;
  private readonly frames = [frame('', '', undefined, false)];
  private current = this.frames[0]!;
  private issueCount = 0;
  private isInTree = false;
  /** Where issues go. They are held back while the document may yet be started again. */
  readonly issues: Issue[] = [];

  constructor(
    prefixes: Prefixes,
    options: AnyWriteOptions,
    encoder: Encoder | undefined,
    unknown: Unknown | undefined,
  ) {
    super(prefixes, limitsFrom(options.limits));
    this.options = options;
    this.encoder = encoder;
    this.indent = typeof options.indent === 'number' ? ' '.repeat(options.indent) : options.indent;
    if (!isBlank((this.indent ?? '') + (options.newline ?? ''))) {
      throw placelessError('invalid-value', 'The options indent and newline take white space only');
    }
    this.trustsPlain = false;
    if (unknown !== undefined) this.restore(unknown);
  }

  get position(): Position {
    const { path, plainPath, holdsText, counts } = this.current;
    return {
      path,
      plainPath,
      holdsText,
      counts: new Map(counts),
      depth: this.depth,
      defaultNamespace: this.defaultNamespace,
    };
  }

  set position({ depth, defaultNamespace, ...place }: Position) {
    Object.assign(this.current, place);
    this.depth = depth;
    this.defaultNamespace = defaultNamespace;
  }

  override report(code: IssueCode, message: string, step = ''): void {
    const issue = { code, message, path: this.current.path + step, line: 0, column: 0 };
    if (this.options.onIssue === undefined) throw new XmlError(issue);
    if (++this.issueCount > this.limits.issues) this.fail('limit-exceeded', limitMessage(this.limits, 'issues'));
    this.issues.push(issue);
  }

  override fail(code: IssueCode, message: string): never {
    throw new XmlError({ code, message, path: this.current.path, line: 0, column: 0 });
  }

  /** Write functions pass over absent elements, so to have those written empty, they get a copy with a mark in each. */
  override begin(value: object, type: ComplexType, unknown: Unknown | undefined): boolean {
    if (this.current.marked === value) return true;
    if (!super.begin(value, type, unknown)) return false;
    const { absent, omitEmptyWrappers } = this.options;
    if (type.optional === undefined || (absent === undefined && !omitEmptyWrappers)) return true;
    const fields = value as Record<string, unknown>;
    this.current.optional = new Set(type.optional.map((name) => fields[name]));
    if (absent === undefined) return true;
    const marks = Object.fromEntries(
      type.optional.flatMap((name) => (fields[name] === undefined ? [[name, ABSENT]] : [])),
    );
    type.write!(this, (this.current.marked = { ...value, ...marks }) as never);
    return false;
  }

  override putElement<T>(tag: Tag, value: T, write: Write<T>): void {
    const { nil, omit, omitEmptyWrappers } = this.options;
    if (value === ABSENT) return this.putAbsent(tag);
    if (omitEmptyWrappers && this.current.optional?.has(value) && holdsOnlyEmptyLists(value)) return;
    const isNil = nil !== undefined && (value === null || (value as { $nil?: unknown } | undefined)?.$nil === true);
    if (this.depth > 0 && ((isNil && nil === 'omit') || omit?.(`${this.current.plainPath}/${tag.local}`, value)))
      return;
    const spelling = this.startElement(tag, value);
    if (!isNil || value !== null) write(this, value);
    this.endElement(spelling);
  }

  override optionalElement<T>(tag: Tag, value: T | undefined, write: Write<T>): void {
    if (value === undefined) this.putAbsent(tag);
    else if (!this.options.omitEmptyWrappers || !holdsOnlyEmptyLists(value)) this.putElement(tag, value, write);
  }

  override optionalText<T>(tag: Tag, value: T | undefined, type: SimpleType<T>): void {
    if (value === undefined) this.putAbsent(tag);
    else this.putText(tag, value, type);
  }

  override attribute<T>(tag: Tag, value: T | undefined, type: SimpleType<T>): void {
    if (!this.omitsAttribute(tag, value)) super.attribute(tag, value, type);
  }

  override attributeOr<T>(tag: Tag, value: T | undefined, type: SimpleType<T>, fallback: T): void {
    if (value === undefined || this.omitsAttribute(tag, value)) return;
    const isDefault = this.options.omitDefaults && type.format(value, NO_SCOPE) === type.format(fallback, NO_SCOPE);
    if (!isDefault) this.putAttribute(tag, value, type);
  }

  override simple<T>(value: T | undefined, type: SimpleType<T>): void {
    const { keptText: spelling } = this.current;
    this.current.holdsText = true;
    const spelled = spelling === undefined ? undefined : type.parse(spelling, NO_SCOPE);
    if (spelled !== undefined && !(spelled instanceof Fault) && spelled === value) this.characters(spelling!);
    else super.simple(value, type);
  }

  override mixed(content: readonly (Item | string)[], model?: ContentModel): void {
    this.current.holdsText = true;
    super.mixed(content, model);
  }

  override anyType(element: XmlElement): void {
    this.current.holdsText = true;
    super.anyType(element);
  }

  override nil(): void {
    if (this.options.nil === undefined) super.nil();
  }

  override endTag(spelling: Spelling): void {
    if (this.options.emptyElements === 'full') this.closeStartTag();
    super.endTag(spelling);
  }

  override closeStartTag(): void {
    this.flushAttributes();
    super.closeStartTag();
  }

  override characters(text: string): void {
    const { current } = this;
    let rest = text;
    for (let piece; !this.isInTree && (piece = current.due.at(-1));) {
      const before = Math.max((piece.offset ?? 0) - current.textLength, 0);
      if (before >= rest.length) break;
      this.putCharacters(rest.slice(0, before));
      rest = rest.slice(before);
      this.putUnknown(current.due.pop()!);
    }
    this.putCharacters(rest);
  }

  private startElement(tag: Tag, value: unknown): Spelling {
    const parent = this.current;
    const step = this.startChild(tag.local);
    const child = frame(`${parent.path}/${step}`, `${parent.plainPath}/${tag.local}`, value, parent.holdsText);
    const spelling = this.startTag(tag);
    child.step = step;
    child.outerDefault = this.defaultNamespace;
    this.frames.push((this.current = child));
    if (++this.depth > this.limits.depth) this.failAtDepth();
    if (spelling.prefix === '' && tag.namespace !== this.defaultNamespace) {
      this.declare('', (this.defaultNamespace = tag.namespace));
    }
    const leaf = parent.leaves?.get(step);
    if (leaf !== undefined) this.restore(leaf);
    child.keptText = leaf?.text;
    return spelling;
  }

  private endElement(spelling: Spelling): void {
    const child = this.current;
    this.flushAttributes();
    this.putDue();
    for (const pieces of child.waiting?.values() ?? []) for (const piece of pieces) this.putUnknown(piece);
    this.depth--;
    if (child.hasChildren) this.breakLine();
    this.endTag(spelling);
    this.frames.pop();
    this.current = this.frames.at(-1)!;
    this.defaultNamespace = child.outerDefault;
    this.endChild(child.step);
    this.joinPieces();
  }

  protected override putText<T>(tag: Tag, value: T, type: SimpleType<T>): void {
    this.putElement(tag, value, () => this.simple(value, type));
  }

  protected override putTree(element: XmlElement): void {
    const local = String((element as Partial<XmlElement> | null)?.local);
    if (this.options.omit?.(`${this.current.plainPath}/${local}`, element)) return;
    const step = this.startChild(local);
    this.writeTree(element);
    this.endChild(step);
  }

  protected override checkUnqualified(): void {
    // startElement undoes the default namespace.
  }

  protected override restore({ attributes, content = [], leaves = [] }: Unknown): void {
    const { current } = this;
    current.attributes = attributes;
    current.leaves = new Map(leaves.map((leaf) => [leaf.of, leaf]));
    current.waiting = new Map();
    for (const piece of content) {
      if (!current.waiting.get(piece.after)?.push(piece)) current.waiting.set(piece.after, [piece]);
    }
    this.endChild(undefined);
  }

  override escapeText(text: string): string {
    return this.encodable(super.escapeText(text));
  }

  override escapeAttribute(text: string): string {
    return this.encodable(super.escapeAttribute(text));
  }

  private encodable(escaped: string): string {
    const has = this.encoder?.has;
    return has
      ? escaped.replace(/[^\0-~]/gu, (character) => (has(character) ? character : `&#${character.codePointAt(0)};`))
      : escaped;
  }

  private writeTree(element: XmlElement): void {
    this.flushAttributes();
    this.isInTree = true;
    super.putTree(element);
    this.isInTree = false;
  }

  private putAbsent(tag: Tag): void {
    if (this.options.absent === 'empty') this.putElement(tag, undefined, () => undefined);
  }

  private omitsAttribute(tag: Tag, value: unknown): boolean {
    return this.options.omit?.(`${this.current.plainPath}/@${tag.local}`, value) ?? false;
  }

  /** Unknown attributes come after the known ones, so that one which repeats a known one is noticed. */
  private flushAttributes(): void {
    const { attributes } = this.current;
    this.current.attributes = undefined;
    if (attributes !== undefined) this.untypedAttributes(attributes);
  }

  private startChild(local: string): string {
    this.putDue();
    this.startLine();
    return countStep((this.current.counts ??= new Map<string, number>()), local);
  }

  private endChild(step: string | undefined): void {
    const { current } = this;
    current.textLength = 0;
    if (current.waiting === undefined) return;
    current.due = current.waiting.get(step)?.reverse() ?? [];
    current.waiting.delete(step);
  }

  private putDue(): void {
    for (let piece; (piece = this.current.due.pop());) this.putUnknown(piece);
  }

  private putUnknown({ node }: UnknownContent): void {
    if (typeof node === 'string') return super.characters(node);
    this.startLine();
    this.writeTree(node);
  }

  private startLine(): void {
    this.closeStartTag();
    this.current.hasChildren = true;
    if (this.depth > 0) this.breakLine();
  }

  private breakLine(): void {
    if (this.indent !== undefined && !this.current.holdsText)
      this.raw((this.options.newline ?? '\n') + this.indent.repeat(this.depth));
  }

  private putCharacters(text: string): void {
    if (!this.isInTree) this.current.textLength += text.length;
    if (text === '' || this.isInTree || !this.options.cdata?.(this.current.plainPath, text))
      return super.characters(text);
    // What CDATA cannot hold stands between two sections.
    const has = this.encoder?.has;
    const parted = text.replaceAll(']]>', ']]]]><![CDATA[>').replace(/[^\t\n -~]/gu, (character) => {
      const fits =
        !ILLEGAL_CHARACTER.test(character) && !/[\r\x7F-\x9F\u2028]/.test(character) && (has?.(character) ?? true);
      return fits ? character : `]]>${this.escapeAttribute(character)}<![CDATA[`;
    });
    this.closeStartTag();
    this.raw(`<![CDATA[${parted}]]>`);
  }

  private failAtDepth(): never {
    const seen = new Set<unknown>();
    const repeated = this.frames.find(({ value }) => typeof value === 'object' && seen.size === seen.add(value).size);
    if (repeated === undefined) this.fail('limit-exceeded', limitMessage(this.limits, 'depth'));
    this.current = repeated;
    this.fail('circular-reference', 'Found an object that contains itself');
  }
}

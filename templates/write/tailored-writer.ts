import { infoOf, type TypeInfo } from '../content/complex-type.js';
import type { Unknown, XmlElement } from '../data.js';
import { NO_SCOPE, type SimpleType } from '../values/simple-type.js';
import { ElementPath, printPath } from '../xml/element-path.js';
import type { MarkupWriter } from '../xml/markup-writer.js';
import type { Spelling } from '../xml/spelling.js';
import { XSD_NAMESPACE, XSI_TYPE, type QName, type Tag } from '../xml/tag.js';
import type { AnyWriteOptions } from './write-options.js';
import { Writer, type Write } from './writer.js';

const ABSENT = {};

/** Whether any of the options has a say in each element, and so takes a TailoredWriter. */
export function isTailored(options: AnyWriteOptions): boolean {
  const { emptyElements, nil, absent, omitDefaults, omitEmptyWrappers, omit, cdata, xsiType } = options;
  return Boolean(
    emptyElements === 'full' || nil || absent || omitDefaults || omitEmptyWrappers || omit || cdata || xsiType,
  );
}

export function holdsOnlyEmptyLists(value: unknown): boolean {
  if (Array.isArray(value)) return value.length === 0;
  if (typeof value !== 'object' || value === null) return false;
  const fields = Object.entries(value).flatMap(([key, field]) =>
    key === '$type' || field === undefined ? [] : [field as unknown],
  );
  return fields.length > 0 && fields.every((field) => Array.isArray(field) && field.length === 0);
}

/** The inside of a CDATA section. What one cannot hold stands between two. */
export function escapeCdata(text: string, writer: MarkupWriter): string {
  return text.replaceAll(']]>', ']]]]><![CDATA[>').replace(/[^\t\n -[\]-}]/gu, (character) => {
    const escaped = writer.escapeAttribute(character);
    return escaped === character ? character : `]]>${escaped}<![CDATA[`;
  });
}

/** Adds the options that leave elements out, put some in, or change how single ones are spelled. */
export class TailoredWriter extends Writer {
  override trustsPlain = false;
  override path = new ElementPath();
  /** For each open element, by depth: the values of its optional elements. */
  private readonly optionalValues: (Set<unknown> | undefined)[] = [];
  /** Whether the open element's type has been seen. The text of a complex type has another, which comes second. */
  private isTyped = false;
  private marked: object | undefined = undefined;

  /** Write functions pass over absent elements, so to have those written empty, they get a copy with a mark in each. */
  override begin(value: object, info: TypeInfo, unknown: Unknown | undefined): boolean {
    if (this.marked === value) return true;
    if (!super.begin(value, info, unknown)) return false;
    const { name, optional, write } = infoOf(info);
    const { absent, omitEmptyWrappers } = this.options;
    this.nameType(name);
    if (optional === undefined || (absent === undefined && !omitEmptyWrappers)) return true;
    const fields = value as Record<string, unknown>;
    const names = typeof optional === 'string' ? optional.split(' ') : optional;
    this.optionalValues[this.depth] = new Set(names.map((field) => fields[field]));
    if (absent !== 'empty' || this.isNil) return true;
    const marks = Object.fromEntries(names.flatMap((field) => (fields[field] === undefined ? [[field, ABSENT]] : [])));
    write!(this as never, (this.marked = { ...value, ...marks }) as never);
    return false;
  }

  override putElement<T>(tag: Tag, value: T, write: Write<T>): void {
    const { nil, omitEmptyWrappers } = this.options;
    const { depth } = this;
    if (value === ABSENT) return this.putElement(tag, undefined, () => undefined);
    if (omitEmptyWrappers && this.optionalValues[depth]?.has(value) && holdsOnlyEmptyLists(value)) return;
    const isNil = nil !== undefined && (value === null || (value as { $nil?: unknown } | undefined)?.$nil === true);
    if (depth > 0 && ((isNil && nil === 'omit') || this.omits(tag.local, value))) return;
    this.optionalValues[depth + 1] = undefined;
    this.isTyped = false;
    super.putElement(tag, value, isNil && value === null ? () => undefined : write);
  }

  override attribute<T>(tag: Tag, value: T | undefined, type: SimpleType<T>): void {
    if (!this.omits(`@${tag.local}`, value)) super.attribute(tag, value, type);
  }

  override attributeOr<T>(tag: Tag, value: T | undefined, type: SimpleType<T>, fallback: T): void {
    if (value === undefined || this.omits(`@${tag.local}`, value)) return;
    const isDefault = this.options.omitDefaults && type.format(value, NO_SCOPE) === type.format(fallback, NO_SCOPE);
    if (!isDefault) this.putAttribute(tag, value, type);
  }

  override simple<T>(value: T | undefined, type: SimpleType<T>): void {
    this.nameType(type.name ?? (type.builtin === '' ? undefined : { namespace: XSD_NAMESPACE, local: type.builtin }));
    super.simple(value, type);
  }

  override endTag(spelling: Spelling): void {
    if (this.options.emptyElements === 'full') this.closeStartTag();
    super.endTag(spelling);
  }

  override putTree(element: XmlElement): void {
    if (!this.omits(String((element as Partial<XmlElement> | null)?.local), element)) super.putTree(element);
  }

  protected override putText(text: string): void {
    if (text === '' || !this.options.cdata?.(this.plainPath, text)) return super.putText(text);
    this.closeStartTag();
    this.raw(`<![CDATA[${escapeCdata(text, this)}]]>`);
  }

  private get plainPath(): string {
    return printPath(this.path.stepAt(), false);
  }

  private omits(step: string, value: unknown): boolean {
    return this.options.omit?.(`${this.plainPath}/${step}`, value) ?? false;
  }

  /** Writes `xsi:type` where the option asks for it, and the open element has none. */
  private nameType(name: QName | undefined): void {
    if (this.options.xsiType === undefined || this.isTyped) return;
    this.isTyped = true;
    const hasOne = this.written.slice(0, this.writtenCount).includes(XSI_TYPE) || this.restorer?.namesType;
    if (name !== undefined && !hasOne && this.options.xsiType(this.plainPath))
      this.rawAttribute(XSI_TYPE, this.qualify(name.namespace, name.local));
  }
}

import { concreteSubtypes, findSubtype, type ComplexType, type Derivation } from '../content/complex-type.js';
import { admits, describeWildcard, type Wildcard } from '../content/wildcard.js';
import type { Unknown, XmlAttribute } from '../data.js';
import { alternatives, describeValue, DETOUR, quote } from '../errors.js';
import type { Limits } from '../limits.js';
import type { Preset, SameValue } from '../read/value-reader.js';
import { Fault, NO_SCOPE, type SimpleType, type WriteScope } from '../values/simple-type.js';
import {
  END,
  isLocationHint,
  findTag,
  isInstanceAttribute,
  XSI_NIL,
  XSI_TYPE,
  XSI_NAMESPACE,
  type QName,
  type Tag,
} from '../xml/tag.js';
import { MarkupWriter } from '../xml/markup-writer.js';
import type { Prefixes } from '../xml/prefixes.js';
import { Spelling } from '../xml/spelling.js';
import { isXmlName, TreeWriter } from '../xml/tree-writer.js';

/** Thrown where a name in no namespace has to be written as a value, which a default namespace rules out. */
export const NEEDS_NO_DEFAULT = /* @__PURE__ */ new Error('This needs a document with no default namespace');

/** An attribute with no prefix is spelled the same by all. */
const ANY_WRITER = -1;
let lastWriter = 0;

function isObject(value: unknown): boolean {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The part of the writer that fills the open element with values: its attributes and its text. */
export class ValueWriter extends MarkupWriter implements WriteScope {
  /** Whether the open element is nil, and so takes attributes alone. */
  isNil = false;
  declare readonly prefixes: Prefixes;
  /** The default namespace at the open element. */
  declare protected defaultNamespace: string;
  declare protected readonly limits: Readonly<Limits>;
  protected readonly id = ++lastWriter;
  /** The name of the last start tag. */
  protected opened: Spelling | undefined = undefined;
  /** What the open element's declaration adds to its type. */
  protected declaration: { preset: Preset | undefined; blocks: Derivation[] | undefined } | undefined = undefined;
  /** The first `writtenCount` are the open element's attributes. */
  private readonly written: QName[] = [END];
  protected writtenCount = 0;
  private treeWriter: TreeWriter | undefined = undefined;

  constructor(prefixes: Prefixes, limits: Readonly<Limits>) {
    super();
    this.prefixes = prefixes;
    this.limits = limits;
    this.defaultNamespace = prefixes.defaultNamespace ?? '';
  }

  /** Errors need a path, which only the tracking writer knows. */
  override fail(..._issue: Parameters<MarkupWriter['fail']>): never {
    throw DETOUR;
  }

  qualify(namespace: string, local: string): string {
    if (namespace === this.defaultNamespace) return local;
    if (namespace === '') throw NEEDS_NO_DEFAULT;
    return `${this.prefixes.named(namespace)}:${local}`;
  }

  /** Writes a value that does not say it is just a `base` as its subtype. False leaves it to be written as a `base`. */
  subtype(value: object, base: ComplexType): boolean {
    if (!isObject(value)) return false;
    const name = (value as { $type?: unknown }).$type;
    if (name === base.$type || name === undefined) {
      if (!base.isAbstract) return false;
      const names = concreteSubtypes(base).map((type) => type.$type!);
      this.report('invalid-type', `Found the abstract type ${base.$type}, expected a $type of ${alternatives(names)}`);
      return false;
    }
    const found = findSubtype(base, typeof name === 'string' ? name : '', this.declaration?.blocks ?? []);
    if (typeof found === 'string' || found.name === undefined) {
      const expected = typeof found === 'string' ? found : 'a type that has a name in the schema';
      this.report('invalid-type', `Found the $type ${describeValue(name)}, expected ${expected}`);
      return false;
    }
    this.rawAttribute(XSI_TYPE, this.qualify(found.name.namespace, found.name.local));
    found.write!(this as never, value as never);
    return true;
  }

  /**
   * Starts a value of a complex type. False means that it is dealt with. The caller looks `$unknown`
   * up, since it sees one class, where this would see them all and be slow.
   */
  begin(value: object, _type: ComplexType, unknown: Unknown | undefined): boolean {
    if (!isObject(value)) {
      this.report('invalid-value', `Found ${describeValue(value)}, expected an object`);
      return false;
    }
    if (unknown !== undefined) this.restore(unknown);
    return true;
  }

  attribute<T>(tag: Tag, value: NoInfer<T> | undefined, type: SimpleType<T>): void {
    if (value !== undefined) this.putAttribute(tag, value, type);
    else this.report('missing-attribute', `The required attribute ${tag.local} has no value`, `/@${tag.local}`);
  }

  /** An attribute that has a default. */
  attributeOr<T>(tag: Tag, value: NoInfer<T> | undefined, type: SimpleType<T>, _fallback: NoInfer<T>): void {
    if (value !== undefined) this.putAttribute(tag, value, type);
  }

  anyAttributes(attributes: readonly XmlAttribute[] | undefined, wildcard: Wildcard): void {
    if (!this.isList(attributes, 'anyAttributes') || attributes.length === 0) return;
    for (const attribute of attributes) {
      if (!isXmlName(attribute)) continue;
      const { namespace, local } = attribute;
      if (
        admits(wildcard, attribute) &&
        !(namespace === XSI_NAMESPACE && isInstanceAttribute(findTag(namespace, local)))
      )
        continue;
      this.report(
        'unknown-attribute',
        `Found the attribute ${local}, expected ${describeWildcard(wildcard, 'attribute')}`,
        `/@${local}`,
      );
    }
    this.untypedAttributes(attributes);
  }

  /** Writes an attribute whose text needs no check. */
  rawAttribute(tag: Tag, text: string): void {
    this.putMarkup(tag, this.escapeAttribute(text));
  }

  /** Writes the open element's text. */
  simple<T>(value: NoInfer<T> | undefined, type: SimpleType<T>): void {
    if (this.declaration === undefined && this.trustsPlain === true) {
      const constant = type.constants?.get(value);
      if (constant !== undefined) {
        this.closeStartTag();
        return this.put(constant);
      }
      if (this.isVerbatim(value, type)) return this.markup(value, this.opened);
    }
    const text = type.format(value as T, this);
    const preset = this.declaration?.preset;
    if (typeof text !== 'string') this.characters(this.reject(text, value, ''));
    else if (preset !== undefined) this.characters(this.againstPreset(preset, text, value as T, type));
    else if (type.isPlain === true && this.trustsPlain === true) this.markup(text, this.opened);
    else this.characters(text, this.opened);
  }

  nil(): void {
    if (this.declaration?.preset?.same !== undefined)
      this.report('invalid-nil', 'Found null for an element with a fixed value');
    this.putMarkup(XSI_NIL, 'true');
  }

  defaultTo(value: unknown): void {
    this.declaration = { preset: { value, same: undefined }, blocks: this.declaration?.blocks };
  }

  fixTo(value: unknown, same: SameValue): void {
    this.declaration = { preset: { value, same }, blocks: this.declaration?.blocks };
  }

  block(...derivations: Derivation[]): void {
    this.declaration = { preset: this.declaration?.preset, blocks: derivations };
  }

  /** Checks that a field which a restriction removes holds nothing, since it would be lost. */
  excluded(property: string, value: unknown): void {
    if (value === undefined || (Array.isArray(value) && value.length === 0)) return;
    this.report('unexpected-element', `Found a value in ${property}, which this restricted type does not allow`);
  }

  protected get trees(): TreeWriter {
    return (this.treeWriter ??= new TreeWriter(this, this.prefixes, this.limits, true));
  }

  /** Whether the value can go out as it is. */
  protected isVerbatim(value: unknown, { verbatim }: SimpleType<unknown>): value is string {
    if (typeof value !== 'string' || value.length > verbatim.longest || value.length < verbatim.shortest) return false;
    return this.trustsPlain === true && verbatim.exception.test(value) === false;
  }

  protected putAttribute<T>(tag: Tag, value: T, type: SimpleType<T>): void {
    const constant = type.constants?.get(value);
    if (constant !== undefined) {
      this.put(this.useAttribute(tag).start);
      this.put(constant);
    } else this.putMarkup(tag, this.isVerbatim(value, type) ? value : this.attributeMarkup(tag, value, type));
  }

  protected untypedAttributes(attributes: readonly XmlAttribute[]): void {
    this.trees.attributes(attributes, this.written.slice(0, this.writtenCount), this.defaultNamespace);
    for (const attribute of attributes) if (isXmlName(attribute)) this.written[this.writtenCount++] = attribute;
  }

  /** Writes back what reading kept. Only location hints, which need no place, are done on the fast path. */
  protected restore({ attributes = [], content, leaves }: Unknown): void {
    if (content || leaves || !attributes.every(({ namespace, local }) => isLocationHint(findTag(namespace, local))))
      throw DETOUR;
    this.untypedAttributes(attributes);
  }

  /** An array that was left out counts as empty. */
  protected isList<T>(values: readonly T[] | undefined, name: string): values is readonly T[] {
    if (Array.isArray(values)) return true;
    if (values !== undefined)
      this.report('invalid-value', `Found ${describeValue(values)} for ${name}, expected an array`);
    return false;
  }

  private attributeMarkup<T>(tag: Tag, value: T, type: SimpleType<T>): string {
    const text = type.format(value, this);
    if (typeof text !== 'string') return this.escapeAttribute(this.reject(text, value, `/@${tag.local}`));
    return type.isPlain === true && this.trustsPlain === true ? text : this.escapeAttribute(text);
  }

  private putMarkup(tag: Tag, markup: string): void {
    this.addAttribute(this.useAttribute(tag), markup);
  }

  private useAttribute(tag: Tag): Spelling {
    const known = tag.asAttribute;
    this.written[this.writtenCount++] = tag;
    return known !== undefined && (known.writer === ANY_WRITER || known.writer === this.id)
      ? known
      : this.spellAttribute(tag);
  }

  private spellAttribute(tag: Tag): Spelling {
    const prefix = tag.namespace === '' ? '' : this.prefixes.named(tag.namespace);
    const spelling = tag.asAttribute?.prefix === prefix ? tag.asAttribute : new Spelling(prefix, tag.local, true);
    spelling.writer = prefix === '' ? ANY_WRITER : this.id;
    return (tag.asAttribute = spelling);
  }

  private againstPreset<T>({ value: preset, same }: Preset, text: string, value: T, type: SimpleType<T>): string {
    if (same?.(type, value, preset as T) === false) {
      this.report(
        'not-in-enumeration',
        `Found ${describeValue(value)}, expected the fixed value ${describeValue(preset)}`,
      );
    } else if (text === '' && type.format(preset as T, NO_SCOPE) !== '') {
      // An empty element is read as its default. A blank is not, and most types read that as empty.
      const blank = type.parse(' ', NO_SCOPE);
      if (!(blank instanceof Fault) && type.format(blank, NO_SCOPE) === '') return ' ';
      this.report('invalid-value', `Found ${quote(text)}, which would be read as the default ${describeValue(preset)}`);
    }
    return text;
  }

  /** Reports a bad value, and returns the text that a draft gets for it. */
  private reject(fault: Fault, value: unknown, step: string): string {
    this.report(fault.code, `Found ${describeValue(value)}, expected ${fault.expected}`, step);
    if (typeof fault.result === 'string') return fault.result;
    if (Array.isArray(value)) return value.join(' ');
    return ['string', 'number', 'bigint', 'boolean'].includes(typeof value) ? String(value) : '';
  }
}

import { concreteSubtypes, findSubtype, type ComplexType, type Derivation } from '../content/complex-type.js';
import { admits, describeWildcard, type Wildcard } from '../content/wildcard.js';
import type { Unknown, XmlAttribute } from '../data.js';
import { alternatives, describeValue, DETOUR, quote } from '../errors.js';
import type { Limits } from '../limits.js';
import type { Preset, SameValue } from '../read/value-reader.js';
import { Fault, NO_SCOPE, type SimpleType, type WriteScope } from '../values/simple-type.js';
import {
  isLocationHint,
  findTag,
  isInstanceAttribute,
  XSI_NIL,
  XSI_TYPE,
  XSI_NAMESPACE,
  type QName,
  type Tag,
} from '../xml/tag.js';
import { MarkupWriter } from './markup-writer.js';
import type { Prefixes } from './prefixes.js';
import { Spelling } from './spelling.js';
import { isXmlName, TreeWriter } from './tree-writer.js';

/** Thrown where a name in no namespace has to be written as a value, which a default namespace rules out. */
export const NEEDS_NO_DEFAULT = /* @__PURE__ */ new Error('This needs a document with no default namespace');

const NOTHING_BLOCKED: readonly Derivation[] = [];
let lastWriter = 0;

/** The part of the writer that fills the open element with values: its attributes and its text. */
export class ValueWriter extends MarkupWriter implements WriteScope {
  /** Whether the open element is nil, and so takes attributes alone. */
  isNil = false;
  readonly prefixes: Prefixes;
  /** The default namespace at the open element. */
  protected defaultNamespace: string;
  protected readonly limits: Readonly<Limits>;
  protected readonly id = ++lastWriter;
  /** Whether the text of a plain type can go out as it is, which an encoding or CDATA rules out. */
  protected trustsPlain = true;
  protected preset: Preset | undefined = undefined;
  private blocked = NOTHING_BLOCKED;
  private readonly written: QName[] = [];
  private writtenCount = 0;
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

  /** Starts a value of a complex type. False means that it is dealt with, as a subtype or as an issue. */
  begin(value: object, type: ComplexType): boolean {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) {
      this.report('invalid-value', `Found ${describeValue(value)}, expected an object`);
      return false;
    }
    if (type.$type !== undefined && this.writeAsSubtype(value, type)) return false;
    const unknown = (value as { $unknown?: Unknown }).$unknown;
    if (unknown !== undefined) this.restore(unknown);
    return true;
  }

  attribute<T>(tag: Tag, value: NoInfer<T> | undefined, type: SimpleType<T>): void {
    if (value !== undefined) this.putAttribute(tag, value, type);
    else this.report('missing-attribute', `The required attribute ${tag.local} has no value`, `/@${tag.local}`);
  }

  /** An attribute that has a default. */
  attributeOr<T>(tag: Tag, value: NoInfer<T> | undefined, type: SimpleType<T>, fallback: NoInfer<T>): void {
    if (value === undefined) return;
    if (value === fallback && typeof value === 'string') this.rawAttribute(tag, value, type.isPlain);
    else this.putAttribute(tag, value, type);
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
  rawAttribute(tag: Tag, text: string, isPlain = false): void {
    const known = tag.asAttribute;
    const spelling =
      known !== undefined && (known.prefix === '' || known.writer === this.id) ? known : this.spellAttribute(tag);
    this.addAttribute(spelling, isPlain && this.trustsPlain ? text : this.escapeAttribute(text));
    this.written[this.writtenCount++] = tag;
  }

  /** Writes the open element's text. */
  simple<T>(value: NoInfer<T> | undefined, type: SimpleType<T>): void {
    const text = type.format(value as T, this);
    if (typeof text !== 'string') this.characters(this.reject(text, value, ''));
    else if (this.preset !== undefined) this.characters(this.againstPreset(this.preset, text, value as T, type));
    else if (!type.isPlain || !this.trustsPlain || text === '') this.characters(text);
    else {
      this.closeStartTag();
      this.out += text;
    }
  }

  nil(): void {
    if (this.preset?.same !== undefined) this.report('invalid-nil', 'Found null for an element with a fixed value');
    this.rawAttribute(XSI_NIL, 'true', true);
  }

  defaultTo(value: unknown): void {
    this.preset = { value, same: undefined };
  }

  fixTo(value: unknown, same: SameValue): void {
    this.preset = { value, same };
  }

  block(...derivations: Derivation[]): void {
    this.blocked = derivations;
  }

  /** Checks that a field which a restriction removes holds nothing, since it would be lost. */
  excluded(property: string, value: unknown): void {
    if (value === undefined || (Array.isArray(value) && value.length === 0)) return;
    this.report('unexpected-element', `Found a value in ${property}, which this restricted type does not allow`);
  }

  protected get trees(): TreeWriter {
    return (this.treeWriter ??= new TreeWriter(this, this.prefixes, this.limits, true));
  }

  /** Forgets the last element's declaration and attributes. */
  protected forgetElement(): void {
    this.preset = undefined;
    this.blocked = NOTHING_BLOCKED;
    this.writtenCount = 0;
  }

  protected putAttribute<T>(tag: Tag, value: T, type: SimpleType<T>): void {
    const text = type.format(value, this);
    if (typeof text === 'string') this.rawAttribute(tag, text, type.isPlain);
    else this.rawAttribute(tag, this.reject(text, value, `/@${tag.local}`));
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

  private spellAttribute(tag: Tag): Spelling {
    const prefix = tag.namespace === '' ? '' : this.prefixes.named(tag.namespace);
    const spelling = tag.asAttribute?.prefix === prefix ? tag.asAttribute : new Spelling(prefix, tag.local, true);
    spelling.writer = this.id;
    return (tag.asAttribute = spelling);
  }

  private writeAsSubtype(value: { $type?: unknown }, base: ComplexType): boolean {
    const name = value.$type;
    if (name === base.$type || name === undefined) {
      if (!base.isAbstract) return false;
      const names = concreteSubtypes(base).map((type) => type.$type!);
      this.report('invalid-type', `Found the abstract type ${base.$type}, expected a $type of ${alternatives(names)}`);
      return false;
    }
    const found = findSubtype(base, typeof name === 'string' ? name : '', this.blocked);
    if (typeof found === 'string' || found.name === undefined) {
      const expected = typeof found === 'string' ? found : 'a type that has a name in the schema';
      this.report('invalid-type', `Found the $type ${describeValue(name)}, expected ${expected}`);
      return false;
    }
    this.rawAttribute(XSI_TYPE, this.qualify(found.name.namespace, found.name.local));
    found.write!(this as never, value as never);
    return true;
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

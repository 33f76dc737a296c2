import type { XmlAttribute, XmlElement } from '../data.js';
import { describeValue, quote } from '../errors.js';
import { DEFAULT_LIMITS, limitMessage, type Limits } from '../limits.js';
import { XML_NAMESPACE, XMLNS_NAMESPACE, XSI_NAMESPACE, type QName } from './tag.js';
import { MarkupWriter } from './markup-writer.js';
import { isBindable, isChosen, NO_NAMESPACES, Prefixes } from './prefixes.js';
import { isKnownName, spellingOf, type Spelling } from './spelling.js';

export function isXmlName(name: Partial<QName> | null | undefined): name is QName {
  return (
    typeof name?.local === 'string' &&
    typeof name.namespace === 'string' &&
    name.namespace !== XMLNS_NAMESPACE &&
    isKnownName(name.local)
  );
}

export function isXmlElement(element: XmlElement | null | undefined): element is XmlElement {
  return isXmlName(element) && Array.isArray(element.attributes) && Array.isArray(element.children);
}

export const NOT_AN_ELEMENT = 'expected an XmlElement with a namespace, a valid local name, attributes and children';

/** A root with many more declarations would go past a reader's limits. */
const MOST_HOISTED = 1000;
const NO_NAMES: readonly QName[] = [];

/** Up to this many, comparing each with the others is quicker than a set. */
const FEW_NAMES = 16;

function isAmong({ local, namespace }: QName, names: readonly QName[], count: number): boolean {
  for (let i = 0; i < count; i++) if (names[i]?.local === local && names[i]!.namespace === namespace) return true;
  return false;
}

function keyOf({ local, namespace }: QName): string {
  return `${local} ${namespace}`;
}

/** Writes trees with the prefixes that they were read with. Those that are free go on the document's root. */
export class TreeWriter {
  declare private readonly writer: MarkupWriter;
  declare private readonly prefixes: Prefixes;
  declare private readonly limits: Readonly<Limits>;
  declare private readonly hoists: boolean;
  private readonly open: XmlElement[] = [];
  defaultNamespace = '';
  /** The prefixes that open elements of the tree have bound, and what each of those bindings hides. */
  private bound: Map<string, string> | undefined = undefined;
  private readonly hidden: [prefix: string, namespace: string | undefined][] = [];
  /** Counts start tags. One cannot bind a prefix anew that it relies on already: its own, or one noted here. */
  private startTag = 0;
  private ownPrefix = '';
  private reliedOn: Map<string, number> | undefined = undefined;
  /** False in the start tag of a typed element, whose children know only the root's bindings. */
  private mayDeclare = true;

  constructor(writer: MarkupWriter, prefixes: Prefixes, limits: Readonly<Limits>, hoists: boolean) {
    this.writer = writer;
    this.prefixes = prefixes;
    this.limits = limits;
    this.hoists = hoists;
  }

  element(element: XmlElement, defaultNamespace: string): void {
    this.defaultNamespace = defaultNamespace;
    this.write(element);
  }

  /** Writes attributes into the start tag of a typed element. `taken` are those that it has already. */
  attributes(attributes: readonly XmlAttribute[], taken: readonly QName[], defaultNamespace: string): void {
    this.defaultNamespace = defaultNamespace;
    this.mayDeclare = false;
    this.writeAttributes(attributes, taken);
    this.mayDeclare = true;
  }

  private write(element: XmlElement): void {
    const { writer, defaultNamespace } = this;
    if (!isXmlElement(element))
      return writer.report('invalid-value', `Found ${describeValue(element)}, ${NOT_AN_ELEMENT}`);
    const { namespace, local } = element;
    let prefix =
      this.demandedPrefix(namespace) ??
      element.prefix ??
      (this.hoists && defaultNamespace !== namespace ? this.prefixes.existing(namespace) : '');
    const isBound = this.lookUp(prefix) === namespace;
    if (!isBound && !isBindable(prefix, namespace)) prefix = namespace === XML_NAMESPACE ? 'xml' : '';
    const spelling = spellingOf(prefix, local);
    writer.openTag(spelling);
    this.fill(element, spelling, defaultNamespace, isBound ? undefined : namespace);
    writer.endTag(spelling);
    writer.joinPieces();
  }

  /** Writes all but the name into the open start tag. `unbound` is the element's namespace, where its prefix does not stand for that yet. */
  fill(element: XmlElement, spelling: Spelling, outerDefault: string, unbound?: string): void {
    const { prefix } = spelling;
    const { writer, open, hidden } = this;
    const { prefixes, attributes, children } = element;
    if (open.length >= this.limits.depth) {
      if (open.includes(element)) writer.fail('circular-reference', `The element <${element.local}> contains itself`);
      writer.fail('limit-exceeded', limitMessage(this.limits, 'depth'));
    }
    const outerCount = hidden.length;
    this.startTag++;
    if (unbound !== undefined) {
      this.ownPrefix = 'xmlns';
      this.bind(prefix, unbound);
    }
    this.ownPrefix = prefix;
    if (prefixes !== undefined)
      for (const other of Object.keys(prefixes))
        if (!this.isSuperseded(element, other)) this.bind(other, prefixes[other]!);
    if (attributes.length > 0) this.writeAttributes(attributes, NO_NAMES);
    open.push(element);
    for (let i = 0; i < children.length; i++) {
      const child = children[i]!;
      if (typeof child === 'string') writer.characters(child, spelling);
      else this.write(child);
    }
    open.pop();
    this.defaultNamespace = outerDefault;
    while (hidden.length > outerCount) {
      const [other, namespace] = hidden.pop()!;
      if (namespace === undefined) this.bound!.delete(other);
      else this.bound!.set(other, namespace);
    }
  }

  private writeAttributes(attributes: readonly XmlAttribute[], taken: readonly QName[]): void {
    const { writer } = this;
    const seen = attributes.length + taken.length > FEW_NAMES ? new Set(taken.map(keyOf)) : undefined;
    for (let i = 0; i < attributes.length; i++) {
      const attribute = attributes[i]!;
      if (
        !isXmlName(attribute) ||
        typeof attribute.value !== 'string' ||
        (attribute.local === 'xmlns' && attribute.namespace === '')
      ) {
        writer.report(
          'invalid-value',
          `Found ${describeValue(attribute)}, expected an XmlAttribute with a namespace, a valid local name and a value`,
        );
      } else if (
        seen
          ? seen.size === seen.add(keyOf(attribute)).size
          : isAmong(attribute, attributes, i) || isAmong(attribute, taken, taken.length)
      ) {
        writer.report('invalid-value', `Found the attribute ${quote(attribute.local)} twice`, `/@${attribute.local}`);
      } else {
        if (attribute.prefixes === undefined && attribute.local === 'type') this.bindTypeName(attribute);
        const value = attribute.prefixes === undefined ? attribute.value : this.rebind(attribute);
        const prefix = attribute.namespace === '' ? '' : this.prefixOf(attribute.namespace, attribute.prefix);
        writer.putNamed(spellingOf(prefix, attribute.local, true), writer.escapeAttribute(value));
      }
    }
  }

  private demandedPrefix(namespace: string): string | undefined {
    const { unprefixed, demanded } = this.prefixes;
    return unprefixed !== undefined && isChosen(unprefixed, namespace) ? '' : demanded?.get(namespace);
  }

  /** Whether the options give the prefix's namespace another, and the element's text does not use this one. */
  private isSuperseded({ prefixes, children }: XmlElement, prefix: string): boolean {
    if (prefix === '' || (this.demandedPrefix(prefixes![prefix]!) ?? prefix) === prefix) return false;
    return !children.some((child) => typeof child === 'string' && child.includes(`${prefix}:`));
  }

  /** An `xsi:type` that was built by hand may use a prefix that nothing declares. */
  private bindTypeName({ namespace, value }: XmlAttribute): void {
    const prefix = /^\s*([^:]+):/.exec(value)?.[1];
    if (namespace !== XSI_NAMESPACE || prefix === undefined) return;
    const meant = this.lookUp(prefix) ?? this.prefixes.meaningOf(prefix);
    if (meant !== undefined && this.bind(prefix, meant)) return;
    const remedy = `give the attribute prefixes: { ${prefix}: '…' }`;
    this.writer.report(
      'invalid-value',
      `Found xsi:type=${quote(value)}, whose prefix is not declared; ${remedy}`,
      '/@type',
    );
  }

  /** An attribute's value, with its prefixes bound, or changed where they stand for something else here. */
  private rebind({ value, prefixes = {} }: XmlAttribute): string {
    let rebound = value;
    for (const [prefix, namespace] of Object.entries(prefixes)) {
      if (this.bind(prefix, namespace) || !isBindable(prefix || 'p', namespace)) continue;
      const other = this.prefixOf(namespace, undefined);
      const reprefix = (word: string): string =>
        word.startsWith(`${prefix}:`) ? other + word.slice(prefix.length) : word;
      rebound = prefix === '' ? `${other}:${rebound.trim()}` : rebound.replace(/\S+/g, reprefix);
    }
    return rebound;
  }

  private prefixOf(namespace: string, preferred: string | undefined): string {
    if (namespace === XML_NAMESPACE) return 'xml';
    if (!this.mayDeclare) return this.prefixes.named(namespace, preferred);
    let prefix =
      this.prefixes.demanded?.get(namespace) ||
      preferred ||
      (namespace === XSI_NAMESPACE ? 'xsi' : this.prefixes.existing(namespace)) ||
      'ns1';
    for (let count = this.reliedOn?.size ?? 0; !this.bind(prefix, namespace);) prefix = `ns${++count}`;
    return prefix;
  }

  private lookUp(prefix: string): string | undefined {
    if (prefix === '') return this.defaultNamespace;
    return (
      this.bound?.get(prefix) ?? this.prefixes.declared.get(prefix) ?? (prefix === 'xml' ? XML_NAMESPACE : undefined)
    );
  }

  /** Has the document declare the prefix, so that the tree need not. */
  private hoist(prefix: string, namespace: string): boolean {
    const { prefixes } = this;
    const isOwn = isChosen(prefixes.local, namespace) || prefixes.declared.size >= MOST_HOISTED;
    return this.hoists && !(isOwn && this.mayDeclare) && prefixes.reserve(prefix, namespace);
  }

  /** Makes `prefix` stand for `namespace` in the open start tag, if it can. */
  private bind(prefix: string, namespace: string): boolean {
    const current = this.lookUp(prefix);
    if (current !== namespace && !(current === undefined && this.hoist(prefix, namespace))) {
      const isInUse = prefix === this.ownPrefix || this.reliedOn?.get(prefix) === this.startTag;
      if (!this.mayDeclare || isInUse || !isBindable(prefix, namespace)) return false;
      if (prefix === '') this.defaultNamespace = namespace;
      else {
        this.bound ??= new Map();
        this.hidden.push([prefix, this.bound.get(prefix)]);
        this.bound.set(prefix, namespace);
      }
      this.writer.addDeclaration(prefix, namespace);
    }
    (this.reliedOn ??= new Map()).set(prefix, this.startTag);
    return true;
  }
}

/** A tree as a document of its own. */
export function treeToString(element: XmlElement): string {
  const writer = new MarkupWriter();
  new TreeWriter(writer, new Prefixes(NO_NAMESPACES), DEFAULT_LIMITS, false).element(element, '');
  return writer.take();
}

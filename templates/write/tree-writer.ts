import type { XmlAttribute, XmlElement } from '../data.js';
import { describeValue, quote } from '../errors.js';
import { DEFAULT_LIMITS, limitMessage, type Limits } from '../limits.js';
import { isNcName } from '../xml/characters.js';
import { XML_NAMESPACE, XMLNS_NAMESPACE, XSI_NAMESPACE, type QName } from '../xml/tag.js';
import { MarkupWriter } from './markup-writer.js';
import { isBindable, NO_NAMESPACES, Prefixes } from './prefixes.js';

export function isXmlName(name: Partial<QName> | null | undefined): name is QName {
  return (
    typeof name?.local === 'string' &&
    typeof name.namespace === 'string' &&
    name.namespace !== XMLNS_NAMESPACE &&
    isNcName(name.local)
  );
}

export function isXmlElement(element: XmlElement | null | undefined): element is XmlElement {
  return isXmlName(element) && Array.isArray(element.attributes) && Array.isArray(element.children);
}

export const NOT_AN_ELEMENT = 'expected an XmlElement with a namespace, a valid local name, attributes and children';

/** The bindings that hold at an element of a tree, beyond the root's. */
interface Scope {
  readonly outer: Scope | undefined;
  own: Map<string, string> | undefined;
  /** Prefixes that this element's start tag relies on, and so cannot bind anew. */
  readonly used: Set<string>;
}

/** Writes trees with the prefixes that they were read with. Those that are free go on the document's root. */
export class TreeWriter {
  private readonly writer: MarkupWriter;
  private readonly prefixes: Prefixes;
  private readonly limits: Readonly<Limits>;
  private readonly hoists: boolean;
  private readonly open: XmlElement[] = [];
  private outerDefault = '';

  constructor(writer: MarkupWriter, prefixes: Prefixes, limits: Readonly<Limits>, hoists: boolean) {
    this.writer = writer;
    this.prefixes = prefixes;
    this.limits = limits;
    this.hoists = hoists;
  }

  element(element: XmlElement, defaultNamespace: string): void {
    this.outerDefault = defaultNamespace;
    this.write(element, undefined);
  }

  /** Writes all but the name into a start tag that is open already, and has `prefix`. */
  inside(element: XmlElement, prefix: string, defaultNamespace: string): void {
    this.outerDefault = defaultNamespace;
    this.fill(element, { outer: undefined, own: undefined, used: new Set([prefix]) });
  }

  /** Writes attributes into the start tag of a typed element. `taken` are those that it has already. */
  attributes(attributes: readonly XmlAttribute[], taken: readonly QName[], defaultNamespace: string): void {
    this.outerDefault = defaultNamespace;
    this.writeAttributes(attributes, taken, undefined);
  }

  private write(element: XmlElement, outer: Scope | undefined): void {
    const { writer } = this;
    if (!isXmlElement(element))
      return writer.report('invalid-value', `Found ${describeValue(element)}, ${NOT_AN_ELEMENT}`);
    const { namespace, local } = element;
    const scope: Scope = { outer: outer?.own === undefined ? outer?.outer : outer, own: undefined, used: new Set() };
    let prefix =
      element.prefix ?? (this.hoists && this.lookUp(scope, '') !== namespace ? this.prefixes.existing(namespace) : '');
    if (this.lookUp(scope, prefix) !== namespace && !isBindable(prefix, namespace))
      prefix = namespace === XML_NAMESPACE ? 'xml' : '';
    const name = prefix === '' ? local : `${prefix}:${local}`;
    writer.closeStartTag();
    writer.out.byte(0x3c);
    writer.markup(name);
    writer.isOpen = true;
    this.bind(scope, prefix, namespace);
    this.fill(element, scope);
    if (writer.closeEmptyTag()) return;
    writer.markup('</');
    writer.markup(name);
    writer.out.byte(0x3e);
  }

  private fill(element: XmlElement, scope: Scope): void {
    const { writer, open } = this;
    if (open.length >= this.limits.depth) {
      if (open.includes(element)) writer.fail('circular-reference', `The element <${element.local}> contains itself`);
      writer.fail('limit-exceeded', limitMessage(this.limits, 'depth'));
    }
    if (element.prefixes !== undefined) {
      for (const [prefix, namespace] of Object.entries(element.prefixes)) this.bind(scope, prefix, namespace);
    }
    if (element.attributes.length > 0) this.writeAttributes(element.attributes, [], scope);
    open.push(element);
    for (const child of element.children) {
      if (typeof child === 'string') writer.characters(child);
      else this.write(child, scope);
    }
    open.pop();
  }

  private writeAttributes(
    attributes: readonly XmlAttribute[],
    taken: readonly QName[],
    scope: Scope | undefined,
  ): void {
    const { writer } = this;
    const keyOf = ({ local, namespace }: QName): string => (namespace === '' ? local : `${local} ${namespace}`);
    const seen = attributes.length + taken.length > 1 ? new Set(taken.map(keyOf)) : undefined;
    for (const attribute of attributes) {
      if (!isXmlName(attribute) || typeof attribute.value !== 'string' || keyOf(attribute) === 'xmlns') {
        writer.report(
          'invalid-value',
          `Found ${describeValue(attribute)}, expected an XmlAttribute with a namespace, a valid local name and a value`,
        );
      } else if (seen?.has(keyOf(attribute))) {
        writer.report('invalid-value', `Found the attribute ${quote(attribute.local)} twice`, `/@${attribute.local}`);
      } else {
        seen?.add(keyOf(attribute));
        const value = attribute.prefixes === undefined ? attribute.value : this.rebind(attribute, scope);
        const prefix = attribute.namespace === '' ? '' : this.prefixOf(attribute.namespace, attribute.prefix, scope);
        writer.markup(prefix === '' ? ' ' : ` ${prefix}:`);
        writer.markup(attribute.local);
        writer.markup('="');
        writer.attributeValue(value);
      }
    }
  }

  /** An attribute's value, with its prefixes bound, or changed where they stand for something else here. */
  private rebind({ value, prefixes = {} }: XmlAttribute, scope: Scope | undefined): string {
    let rebound = value;
    for (const [prefix, namespace] of Object.entries(prefixes)) {
      if (this.bind(scope, prefix, namespace) || !isBindable(prefix || 'p', namespace)) continue;
      const other = this.prefixOf(namespace, undefined, scope);
      const reprefix = (word: string): string =>
        word.startsWith(`${prefix}:`) ? other + word.slice(prefix.length) : word;
      rebound = prefix === '' ? `${other}:${rebound.trim()}` : rebound.replace(/\S+/g, reprefix);
    }
    return rebound;
  }

  private prefixOf(namespace: string, preferred: string | undefined, scope: Scope | undefined): string {
    if (namespace === XML_NAMESPACE) return 'xml';
    if (scope === undefined) return this.prefixes.named(namespace, preferred);
    const usual = namespace === XSI_NAMESPACE ? 'xsi' : this.prefixes.existing(namespace);
    let prefix = preferred || usual || 'ns1';
    for (let count = 1; !this.bind(scope, prefix, namespace);) prefix = `ns${++count}`;
    return prefix;
  }

  private lookUp(scope: Scope | undefined, prefix: string): string | undefined {
    for (let at = scope; at !== undefined; at = at.outer) {
      const namespace = at.own?.get(prefix);
      if (namespace !== undefined) return namespace;
    }
    return prefix === '' ? this.outerDefault : prefix === 'xml' ? XML_NAMESPACE : this.prefixes.declared.get(prefix);
  }

  /** Makes `prefix` stand for `namespace` in the open start tag, if it can. */
  private bind(scope: Scope | undefined, prefix: string, namespace: string): boolean {
    const current = this.lookUp(scope, prefix);
    if (current !== namespace && !(current === undefined && this.hoists && this.prefixes.reserve(prefix, namespace))) {
      if (scope === undefined || scope.used.has(prefix) || !isBindable(prefix, namespace)) return false;
      (scope.own ??= new Map()).set(prefix, namespace);
      this.writer.markup(prefix === '' ? ' xmlns="' : ` xmlns:${prefix}="`);
      this.writer.attributeValue(namespace);
    }
    scope?.used.add(prefix);
    return true;
  }
}

/** A tree as a document of its own. */
export function treeToString(element: XmlElement): string {
  const writer = new MarkupWriter();
  new TreeWriter(writer, new Prefixes(NO_NAMESPACES), DEFAULT_LIMITS, false).element(element, '');
  const text = writer.out.take();
  writer.out.release();
  return text;
}

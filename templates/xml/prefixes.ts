import type { Namespaces } from './document.js';
import { placelessError, quote } from '../errors.js';
import { XML_NAMESPACE, XMLNS_NAMESPACE, XSD_NAMESPACE, XSI_NAMESPACE } from './tag.js';
import { isKnownName } from './spelling.js';

export const NO_NAMESPACES: Namespaces = { prefixes: /* @__PURE__ */ new Map(), defaults: [] };

export function isBindable(prefix: string, namespace: unknown): namespace is string {
  if (typeof namespace !== 'string' || namespace === XMLNS_NAMESPACE) return false;
  if (prefix === '') return namespace !== XML_NAMESPACE;
  return (
    namespace !== '' &&
    prefix !== 'xmlns' &&
    (prefix === 'xml') === (namespace === XML_NAMESPACE) &&
    isKnownName(prefix)
  );
}

type Tables = Record<'declared' | 'wished' | 'byNamespace', Map<string, string>>;

const NO_TABLES: Tables = { declared: new Map(), wished: new Map(), byNamespace: new Map() };

/** All namespaces, or those that are listed. */
export type NamespaceChoice = boolean | readonly string[] | undefined;

export function isChosen(choice: NamespaceChoice, namespace: string): boolean {
  return typeof choice === 'object' ? choice.includes(namespace) : choice === true;
}

/** Chooses one prefix for each namespace of a document. It is declared once it is used, as a rule on the root. */
export class Prefixes {
  defaultNamespace: string | undefined = undefined;
  /** The namespaces that are declared where they are needed, and those whose elements have no prefix. */
  local: NamespaceChoice = undefined;
  unprefixed: NamespaceChoice = undefined;
  /** The caller's prefixes by namespace, which hold in trees too. */
  demanded: ReadonlyMap<string, string> | undefined = undefined;
  declarer: { declareHere(prefix: string, namespace: string): void } | undefined = undefined;
  private tables: Tables = NO_TABLES;
  /** Whether another may have the same tables, so that a change has to copy them. */
  private isShared = true;
  declare private readonly schema: Namespaces;

  constructor(schema: Namespaces) {
    this.schema = schema;
  }

  get declared(): ReadonlyMap<string, string> {
    return this.tables.declared;
  }

  copy(): Prefixes {
    const copy = new Prefixes(this.schema);
    copy.defaultNamespace = this.defaultNamespace;
    copy.local = this.local;
    copy.unprefixed = this.unprefixed;
    copy.demanded = this.demanded;
    copy.tables = this.tables;
    this.isShared = true;
    return copy;
  }

  /** Whether no prefix was chosen or declared since this was copied from `other`. */
  isStill(other: Prefixes): boolean {
    return this.tables === other.tables && this.defaultNamespace === other.defaultNamespace;
  }

  /** Takes the caller's prefixes, where earlier calls left them free. */
  wish(prefixes: Record<string, string>, declaresAll: boolean): void {
    const { declared, wished, byNamespace } = this.ownTables();
    const settled = new Set(wished.values());
    for (const prefix of Object.keys(prefixes)) {
      const namespace = prefixes[prefix];
      if (!isBindable(prefix, namespace)) {
        throw placelessError(
          'invalid-value',
          `The prefix ${quote(prefix)} cannot stand for ${quote(String(namespace))}`,
        );
      }
      if (prefix === 'xml' || wished.has(prefix) || settled.has(namespace)) continue;
      wished.set(prefix, namespace);
      if (prefix === '') this.defaultNamespace = namespace;
      else if (!byNamespace.has(namespace)) byNamespace.set(namespace, prefix);
      const isElsewhere = isChosen(this.local, namespace) || isChosen(this.unprefixed, namespace);
      if (declaresAll && prefix !== '' && !isElsewhere) declared.set(prefix, namespace);
    }
  }

  /** The prefix that the namespace has been given, or `''`. */
  existing(namespace: string): string {
    return this.tables.byNamespace.get(namespace) ?? '';
  }

  /** Whether elements in this namespace make it the default one, where it is not. */
  takesDefault(namespace: string): boolean {
    if (namespace === XML_NAMESPACE) return false;
    return namespace === '' || namespace === this.defaultNamespace || isChosen(this.unprefixed, namespace);
  }

  /** The prefix of an element outside the default namespace. Undefined where the element has to declare one. */
  forElement(namespace: string): string | undefined {
    if (this.takesDefault(namespace)) return undefined;
    if (this.local === undefined || !isChosen(this.local, namespace)) return this.named(namespace);
    const prefix = this.choose(namespace);
    return prefix === 'xml' || this.declared.has(prefix) ? prefix : undefined;
  }

  /** A prefix that is not empty, and that is declared from now on. */
  named(namespace: string, preferred?: string): string {
    const prefix = this.choose(namespace, preferred);
    if (prefix !== 'xml') this.reserve(prefix, namespace);
    return prefix;
  }

  /** A prefix that is not empty. */
  choose(namespace: string, preferred?: string): string {
    if (namespace === XML_NAMESPACE) return 'xml';
    const { byNamespace } = this.tables;
    const customary = namespace === XSI_NAMESPACE ? 'xsi' : namespace === XSD_NAMESPACE ? 'xs' : undefined;
    let prefix = byNamespace.get(namespace) ?? preferred ?? this.schema.prefixes.get(namespace) ?? customary;
    for (let count = byNamespace.size; prefix === undefined || !this.isFree(prefix, namespace);)
      prefix = `ns${++count}`;
    return prefix;
  }

  /** The namespace that people would mean by a prefix that nothing declares. */
  meaningOf(prefix: string): string | undefined {
    const own = [...this.schema.prefixes].find(([, other]) => other === prefix)?.[0];
    return this.tables.wished.get(prefix) ?? own ?? (prefix === 'xs' || prefix === 'xsd' ? XSD_NAMESPACE : undefined);
  }

  /** Declares this very prefix, if it is free. */
  reserve(prefix: string, namespace: string): boolean {
    const holder = this.tables.declared.get(prefix);
    if (holder !== undefined) return holder === namespace;
    if (!this.isFree(prefix, namespace)) return false;
    const { declared, wished, byNamespace } = this.ownTables();
    if (!byNamespace.has(namespace)) byNamespace.set(namespace, prefix);
    declared.set(prefix, namespace);
    if (isChosen(this.local, namespace)) {
      // No other namespace may get the prefix once its element has ended.
      wished.set(prefix, namespace);
      this.declarer!.declareHere(prefix, namespace);
    }
    return true;
  }

  undeclare(prefix: string): void {
    if (prefix !== '') this.ownTables().declared.delete(prefix);
  }

  private isFree(prefix: string, namespace: string): boolean {
    const holder = this.tables.declared.get(prefix) ?? this.tables.wished.get(prefix);
    return prefix !== '' && (holder === undefined ? isBindable(prefix, namespace) : holder === namespace);
  }

  private ownTables(): Tables {
    const { declared, wished, byNamespace } = this.tables;
    if (this.isShared)
      this.tables = { declared: copyOf(declared), wished: copyOf(wished), byNamespace: copyOf(byNamespace) };
    this.isShared = false;
    return this.tables;
  }
}

/** Several times as quick as `new Map(map)`. */
function copyOf(map: Map<string, string>): Map<string, string> {
  const copy = new Map<string, string>();
  map.forEach((value, key) => copy.set(key, value));
  return copy;
}

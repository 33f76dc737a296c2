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

/** Chooses one prefix for each namespace of a document. All are declared on the root, once they are used. */
export class Prefixes {
  defaultNamespace: string | undefined = undefined;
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
      if (declaresAll && prefix !== '') declared.set(prefix, namespace);
    }
  }

  /** The prefix that the namespace has been given, or `''`. */
  existing(namespace: string): string {
    return this.tables.byNamespace.get(namespace) ?? '';
  }

  /** A prefix that is not empty. */
  named(namespace: string, preferred?: string): string {
    if (namespace === XML_NAMESPACE) return 'xml';
    const { byNamespace } = this.tables;
    const usual = namespace === XSI_NAMESPACE ? 'xsi' : namespace === XSD_NAMESPACE ? 'xs' : undefined;
    let prefix = byNamespace.get(namespace) ?? preferred ?? this.schema.prefixes.get(namespace) ?? usual;
    for (let count = byNamespace.size; prefix === undefined || !this.reserve(prefix, namespace);)
      prefix = `ns${++count}`;
    return prefix;
  }

  /** Declares this very prefix on the root, if it is free. */
  reserve(prefix: string, namespace: string): boolean {
    const holder = this.tables.declared.get(prefix);
    if (holder !== undefined) return holder === namespace;
    if ((this.tables.wished.get(prefix) ?? namespace) !== namespace || prefix === '' || !isBindable(prefix, namespace))
      return false;
    const { declared, byNamespace } = this.ownTables();
    if (!byNamespace.has(namespace)) byNamespace.set(namespace, prefix);
    declared.set(prefix, namespace);
    return true;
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

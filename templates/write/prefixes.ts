import type { Namespaces } from '../content/document.js';
import { placelessError, quote } from '../errors.js';
import { XML_NAMESPACE, XMLNS_NAMESPACE, XSD_NAMESPACE, XSI_NAMESPACE } from '../xml/tag.js';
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

/** Chooses one prefix for each namespace of a document. All are declared on the root, once they are used. */
export class Prefixes {
  defaultNamespace: string | undefined = undefined;
  readonly declared = new Map<string, string>();
  private readonly wished = new Map<string, string>();
  private readonly byNamespace = new Map<string, string>();
  declare private readonly schema: Namespaces;

  constructor(schema: Namespaces) {
    this.schema = schema;
  }

  copy(): Prefixes {
    const copy = new Prefixes(this.schema);
    copy.defaultNamespace = this.defaultNamespace;
    for (const name of ['declared', 'wished', 'byNamespace'] as const)
      this[name].forEach((value, key) => copy[name].set(key, value));
    return copy;
  }

  /** Takes the caller's prefixes, where earlier calls left them free. */
  wish(prefixes: Record<string, string>, declaresAll: boolean): void {
    const settled = this.wished.size === 0 ? undefined : new Set(this.wished.values());
    for (const prefix of Object.keys(prefixes)) {
      const namespace = prefixes[prefix];
      if (!isBindable(prefix, namespace)) {
        throw placelessError(
          'invalid-value',
          `The prefix ${quote(prefix)} cannot stand for ${quote(String(namespace))}`,
        );
      }
      if (prefix === 'xml' || this.wished.has(prefix) || settled?.has(namespace)) continue;
      this.wished.set(prefix, namespace);
      if (prefix === '') this.defaultNamespace = namespace;
      else if (!this.byNamespace.has(namespace)) this.byNamespace.set(namespace, prefix);
      if (declaresAll && prefix !== '') this.declared.set(prefix, namespace);
    }
  }

  /** The prefix that the namespace has been given, or `''`. */
  existing(namespace: string): string {
    return this.byNamespace.get(namespace) ?? '';
  }

  /** A prefix that is not empty. */
  named(namespace: string, preferred?: string): string {
    if (namespace === XML_NAMESPACE) return 'xml';
    let prefix = this.byNamespace.get(namespace);
    if (prefix === undefined) {
      const usual = namespace === XSI_NAMESPACE ? 'xsi' : namespace === XSD_NAMESPACE ? 'xs' : undefined;
      prefix = preferred ?? this.schema.prefixes.get(namespace) ?? usual;
      for (let count = this.byNamespace.size; prefix === undefined || !this.isFree(prefix, namespace);)
        prefix = `ns${++count}`;
      this.byNamespace.set(namespace, prefix);
    }
    this.declared.set(prefix, namespace);
    return prefix;
  }

  /** Declares this very prefix on the root, if it is free. */
  reserve(prefix: string, namespace: string): boolean {
    if (this.declared.get(prefix) === namespace) return true;
    if (!this.isFree(prefix, namespace)) return false;
    if (!this.byNamespace.has(namespace)) this.byNamespace.set(namespace, prefix);
    this.declared.set(prefix, namespace);
    return true;
  }

  private isFree(prefix: string, namespace: string): boolean {
    const holder = this.declared.get(prefix) ?? this.wished.get(prefix) ?? namespace;
    return holder === namespace && prefix !== '' && isBindable(prefix, namespace);
  }
}

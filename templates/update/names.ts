/** Prefixes for what is written into the original. A qualified name in a value is held as `\0namespace\0local`. */
import { XML_NAMESPACE } from '../xml/tag.js';
import { declarationsIn, resolveIn, type ElementNode, type NodeScope } from './nodes.js';

const EXPANDED_NAME = /\0([^\0]*)\0/g;

/** Makes each word of a value that is `name`, or else every word, independent of its prefix. */
export function expandNames(value: string, scope: NodeScope, name?: string): string {
  return value.replace(/[^ \t\n\r]+/g, (word) => {
    if (word !== (name ?? word) || word.startsWith('\0')) return word;
    const colon = word.indexOf(':');
    const namespace = resolveIn(scope, word.slice(0, Math.max(colon, 0)));
    return namespace === undefined ? word : `\0${encodeURIComponent(namespace)}\0${word.slice(colon + 1)}`;
  });
}

/** Whether one of the element's values is a name in no namespace, which a default namespace rules out. */
export function needsNoDefault({ text, attributes }: ElementNode): boolean {
  return text.includes('\0\0') || attributes.some(({ value }) => value.includes('\0\0'));
}

export function joinName(prefix: string, local: string): string {
  return prefix === '' ? local : `${prefix}:${local}`;
}

/** The prefixes of one start tag. */
export class TagScope {
  scope: NodeScope;
  /** What the tag has to declare. */
  readonly added = new Map<string, string>();
  /** That of the canonical form, which has the document's and the schema's own prefixes. */
  private readonly canonical: NodeScope;

  constructor(scope: NodeScope, canonical: NodeScope) {
    this.scope = scope;
    this.canonical = canonical;
  }

  bind(prefix: string, namespace: string): string {
    if (resolveIn(this.scope, prefix) === namespace) return prefix;
    this.added.set(prefix, namespace);
    this.scope = { prefix, namespace, outer: this.scope };
    return prefix;
  }

  /** A prefix that stands for the namespace already. */
  find(namespace: string, allowsDefault: boolean, wish?: string): string | undefined {
    const fits = (prefix: string | undefined): boolean =>
      prefix !== undefined && (allowsDefault || prefix !== '') && resolveIn(this.scope, prefix) === namespace;
    if (namespace === XML_NAMESPACE) return 'xml';
    return [wish, ''].find(fits) ?? this.prefixesFor(namespace, this.scope).find(fits);
  }

  /** The same, or else a free one, which is declared. */
  choose(namespace: string, allowsDefault: boolean, wish?: string): string {
    const found = namespace === '' ? '' : this.find(namespace, allowsDefault, wish);
    if (found !== undefined) return found;
    const isFree = (prefix: string | undefined): boolean => !!prefix && resolveIn(this.scope, prefix) === undefined;
    let prefix = [wish, ...this.prefixesFor(namespace, this.canonical)].find(isFree);
    for (let count = 1; !isFree(prefix); count++) prefix = `ns${count}`;
    return this.bind(prefix!, namespace);
  }

  /** A value with prefixes for its qualified names. */
  spell(value: string, needs: Record<string, string> = {}): string {
    return value.replace(EXPANDED_NAME, (_, encoded: string) => {
      const namespace = decodeURIComponent(encoded);
      const wish = Object.keys(needs).find((prefix) => needs[prefix] === namespace);
      return joinName(this.choose(namespace, true, wish), '');
    });
  }

  private prefixesFor(namespace: string, scope: NodeScope): string[] {
    return declarationsIn(scope).flatMap((other) => (other.namespace === namespace ? [other.prefix] : []));
  }
}

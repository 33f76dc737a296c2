import { BytePattern } from './byte-image.js';
import type { RawName } from './raw-name.js';
import { XML_NAMESPACE } from './tag.js';

export interface PrefixDeclaration {
  prefix: string;
  namespace: string;
  depth: number;
  hides: PrefixDeclaration | undefined;
  outerScope: number;
}

let lastBindingScope = 1;
const knownNamespaces = new Map<string, BytePattern>();

/** A namespace with the engine's single copy of its text, which compares by address. */
export function knownNamespace(uri: string): BytePattern {
  let known = knownNamespaces.get(uri);
  if (known === undefined) {
    if (knownNamespaces.size >= 1000) knownNamespaces.clear();
    known = new BytePattern(uri);
    knownNamespaces.set(known.text, known);
  }
  return known;
}

/** The namespace prefixes in scope as a scanner moves through a document. */
export class Bindings {
  /** Differs for every set of bindings, in any document, so that resolved names can be cached. */
  scope = 1;
  /** The depth of the innermost element that declares a prefix. */
  depth = -1;
  /** The root's default namespace, and the first binding of each prefix that is no member of Object. */
  readonly firsts: Record<string, string> = {};
  private firstCount = 0;
  readonly current = new Map<string, PrefixDeclaration>();
  private readonly stack: PrefixDeclaration[] = [];

  resolve(prefix: string): string | undefined {
    return this.current.get(prefix)?.namespace ?? (prefix === '' ? '' : prefix === 'xml' ? XML_NAMESPACE : undefined);
  }

  /** Returns false where the element has declared this prefix already. */
  declare(name: RawName, namespace: string, depth: number): boolean {
    const prefix = name.declares!;
    const hides = this.current.get(prefix);
    if (hides?.depth === depth) return false;
    const declaration = { prefix, namespace, depth, hides, outerScope: this.scope };
    this.stack.push(declaration);
    this.current.set(prefix, declaration);
    if ((prefix !== '' || depth === 1) && !(prefix in this.firsts) && this.firstCount++ < 1000) {
      this.firsts[prefix] = namespace;
    }
    this.depth = depth;
    if (hides?.namespace !== namespace) {
      // The same declarations lead to the same number again, so that names stay resolved from document to document.
      if (name.lastDeclared?.outerScope !== this.scope || name.lastDeclared.namespace !== namespace)
        name.lastDeclared = { outerScope: this.scope, namespace, scope: ++lastBindingScope };
      this.scope = name.lastDeclared.scope;
    }
    return true;
  }

  /** Drops what the element at the current depth declared. */
  pop(): void {
    const { stack, current, depth } = this;
    while (stack.at(-1)?.depth === depth) {
      const { prefix, hides, outerScope } = stack.pop()!;
      if (hides === undefined) current.delete(prefix);
      else current.set(prefix, hides);
      this.scope = outerScope;
    }
    this.depth = stack.at(-1)?.depth ?? -1;
  }

  /** What the innermost element declares, where it is at `depth`. */
  declaredAt(depth: number): [prefix: string, namespace: string][] {
    let from = this.stack.length;
    while (this.stack[from - 1]?.depth === depth) from--;
    return this.stack.slice(from).map(({ prefix, namespace }) => [prefix, namespace]);
  }
}

export function allBindings({ current }: Bindings): [prefix: string, namespace: string][] {
  return Array.from(current, ([prefix, { namespace }]) => [prefix, namespace]);
}

import { XSD_NAMESPACE } from '../../../templates/xml/tag.js';
import { remember } from '../../common/collections.js';
import type { XmlNode } from '../../load/xml-file.js';
import { BUILTINS } from '../builtins.js';
import type { SchemaDocument } from '../documents.js';
import { wordsOf } from '../grammar.js';
import { nameIn } from '../nodes.js';
import { SPACES, type SymbolSpace } from '../symbols.js';

export interface Use {
  /** Tells names apart within one namespace. */
  key: string;
  space: SymbolSpace;
  local: string;
  node: XmlNode;
  document: SchemaDocument;
  hasPrefix: boolean;
  /** Whether something is derived from it, so that nothing can stand in for it. */
  isBase: boolean;
}

const REFERRING = new Set(['type', 'base', 'itemType', 'memberTypes', 'substitutionGroup', 'ref']);

/** The keys of what a schema's root declares. */
export function keysIn({ children }: XmlNode): string[] {
  return children.flatMap(({ local, attributes }) =>
    SPACES.has(local) ? [`${SPACES.get(local)} ${attributes.get('name')}`] : [],
  );
}

/** Which global names the documents declare and use. It tells whether a missing file is needed, and what for. */
export class NameIndex {
  private readonly declared = new Map([
    [XSD_NAMESPACE, new Set([...BUILTINS.keys(), 'anyType'].map((local) => `type ${local}`))],
  ]);
  private readonly used = new Map<string, Map<string, Use>>();

  declare(root: XmlNode, namespace: string): void {
    const keys = remember(this.declared, namespace, () => new Set());
    for (const key of keysIn(root)) keys.add(key);
  }

  add(document: SchemaDocument): void {
    this.declare(document.root, document.namespace);
    this.addUses(document.root, document);
  }

  /** Whether some document is for it. */
  has(namespace: string): boolean {
    return this.declared.has(namespace);
  }

  declares(namespace: string, key: string): boolean {
    return this.declared.get(namespace)?.has(key) ?? false;
  }

  get usedNamespaces(): string[] {
    return [...this.used.keys()];
  }

  missingFrom(namespace: string): Use[] {
    return [...(this.used.get(namespace)?.values() ?? [])].filter(({ key }) => !this.declares(namespace, key));
  }

  private addUses(node: XmlNode, document: SchemaDocument): void {
    const use = (namespace: string, space: SymbolSpace, local: string, isBase: boolean, hasPrefix: boolean): void => {
      const uses = remember(this.used, namespace, () => new Map());
      const key = `${space} ${local}`;
      if (isBase || !uses.has(key)) uses.set(key, { key, space, local, node, document, hasPrefix, isBase });
    };
    for (const [attribute, value] of node.attributes) {
      if (!REFERRING.has(attribute)) continue;
      const space = attribute === 'ref' || attribute === 'substitutionGroup' ? SPACES.get(node.local) : 'type';
      for (const word of space ? wordsOf(value) : []) {
        const { namespace, local } = nameIn(node, word, { document });
        use(namespace, space!, local, attribute === 'base', word.includes(':'));
      }
    }
    for (const child of node.children) {
      if (child.local === 'annotation') continue;
      if (node.local === 'redefine')
        use(document.namespace, SPACES.get(child.local)!, child.attributes.get('name')!, true, false);
      this.addUses(child, document);
    }
  }
}

import { XSD_NAMESPACE } from '../../templates/xml/tag.js';
import { describePlace, type Diagnostics } from '../common/diagnostics.js';
import { clarkName, resolveName, type XmlNode } from '../load/xml-file.js';
import { BUILTINS } from './builtins.js';
import type { SchemaDocument } from './documents.js';
import type { QName } from './model.js';

export type SymbolSpace = 'type' | 'element' | 'attribute' | 'group' | 'attributeGroup' | 'notation';

/** A global component as it is written. */
export interface Definition {
  space: SymbolSpace;
  name: QName;
  node: XmlNode;
  document: SchemaDocument;
  /** The definition that this one redefines, and that its own name means inside it. */
  original?: Definition;
  isRedefined?: boolean;
}

const SPACES: Record<string, SymbolSpace> = {
  simpleType: 'type',
  complexType: 'type',
  element: 'element',
  attribute: 'attribute',
  group: 'group',
  attributeGroup: 'attributeGroup',
  notation: 'notation',
};

const REFERENCES = ['type', 'base', 'ref', 'itemType'];

/** What a definition says, less its annotations and its choice of prefixes. */
function essenceOf(node: XmlNode): string {
  const attributes = [...node.attributes].map(([name, value]) => {
    const reference = REFERENCES.includes(name) ? resolveName(value, node.prefixes) : undefined;
    return `${name}=${reference ? clarkName(reference) : value}`;
  });
  return JSON.stringify([
    node.local,
    attributes.sort(),
    node.children.filter(({ local }) => local !== 'annotation').map(essenceOf),
  ]);
}

/** The global definitions by name, after redefines and overrides. */
export class SymbolTable {
  private readonly definitions = new Map<string, Definition>();
  private readonly diagnostics: Diagnostics;

  constructor(documents: readonly SchemaDocument[], diagnostics: Diagnostics) {
    this.diagnostics = diagnostics;
    for (const document of documents) {
      for (const definition of definitionsIn(document.root, document)) this.define(definition);
    }
    const done = new Set<SchemaDocument>();
    const amend = (document: SchemaDocument): void => {
      if (done.size === done.add(document).size) return;
      for (const { node, document: part } of document.parts) {
        amend(part);
        for (const definition of definitionsIn(node, document)) this.replace(definition, node.local);
      }
    };
    documents.forEach(amend);
  }

  find(space: SymbolSpace, name: QName): Definition | undefined {
    return this.definitions.get(keyOf({ space, name }));
  }

  all(): Definition[] {
    return [...this.definitions.values()];
  }

  private define(definition: Definition): void {
    const { space, name, node, document } = definition;
    if (space === 'type' && name.namespace === XSD_NAMESPACE && (BUILTINS.has(name.local) || name.local === 'anyType'))
      return;
    const earlier = this.find(space, name);
    if (earlier === undefined) this.definitions.set(keyOf(definition), definition);
    // Vendors ship copies of shared schemas, and repeat them in each WSDL.
    else if (!document.isFallback && (earlier.document === document || essenceOf(earlier.node) !== essenceOf(node))) {
      const place = describePlace(this.diagnostics.locate(earlier.node));
      this.diagnostics.error(
        node,
        `The ${space} "${name.local}" is declared twice; the first is at ${place}`,
        'Rename or remove one, or generate the two files apart.',
      );
    }
  }

  private replace(definition: Definition, how: string): void {
    const { space, name, node } = definition;
    const original = this.find(space, name);
    if (how === 'override') {
      // It counts as written in the overridden file, whose defaults apply.
      if (original !== undefined)
        this.definitions.set(keyOf(definition), { ...definition, document: original.document });
    } else if (original?.node.local !== node.local) {
      this.diagnostics.error(
        node,
        `There is no ${node.local} "${name.local}" to redefine`,
        'Move it out of <redefine>.',
      );
    } else {
      original.isRedefined = true;
      this.definitions.set(keyOf(definition), { ...definition, original });
    }
  }
}

function keyOf({ space, name }: Pick<Definition, 'space' | 'name'>): string {
  return `${space} ${clarkName(name)}`;
}

function definitionsIn(parent: XmlNode, document: SchemaDocument): Definition[] {
  return parent.children.flatMap((node) => {
    const space = SPACES[node.local];
    return space
      ? [{ space, name: { namespace: document.namespace, local: node.attributes.get('name')! }, node, document }]
      : [];
  });
}

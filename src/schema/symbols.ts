import { XSD_NAMESPACE } from '../../templates/xml/tag.js';
import { groupBy } from '../common/collections.js';
import { describePlace, type Diagnostics } from '../common/diagnostics.js';
import { clarkName, type XmlNode } from '../load/xml-file.js';
import { BUILTINS } from './builtins.js';
import type { DocumentSet, SchemaDocument } from './documents.js';
import type { QName } from './model.js';
import { isWrittenAlike, meansTheSame } from './slips/copies.js';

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

export const SPACES = new Map<string, SymbolSpace>([
  ['simpleType', 'type'],
  ['complexType', 'type'],
  ['element', 'element'],
  ['attribute', 'attribute'],
  ['group', 'group'],
  ['attributeGroup', 'attributeGroup'],
  ['notation', 'notation'],
]);

/** The global definitions by name, after redefines and overrides. */
export class SymbolTable {
  private readonly definitions = new Map<string, Definition>();
  private readonly namedLocalTypes: Map<string, Definition[]>;
  private readonly repeats: [earlier: Definition, later: Definition][] = [];
  private readonly incomplete: Set<string>;
  private readonly diagnostics: Diagnostics;

  constructor({ documents, incomplete }: DocumentSet, diagnostics: Diagnostics) {
    this.diagnostics = diagnostics;
    this.incomplete = incomplete;
    for (const document of documents) {
      for (const definition of definitionsIn(document.root.children, document)) this.define(definition);
    }
    this.reportRepeats();
    this.namedLocalTypes = groupBy(
      documents.flatMap((document) => definitionsIn(document.namedLocalTypes, document)),
      keyOf,
    );
    const done = new Set<SchemaDocument>();
    const amend = (document: SchemaDocument): void => {
      if (done.size === done.add(document).size) return;
      for (const { node, document: part } of document.parts) {
        amend(part);
        for (const definition of definitionsIn(node.children, document)) this.replace(definition, node.local);
      }
    };
    documents.forEach(amend);
  }

  find(space: SymbolSpace, name: QName): Definition | undefined {
    const key = keyOf({ space, name });
    const locals = this.namedLocalTypes.get(key);
    return this.definitions.get(key) ?? (locals?.length === 1 ? locals[0] : undefined);
  }

  all(): Definition[] {
    return [...this.definitions.values()];
  }

  private define(definition: Definition): void {
    const { space, name, document } = definition;
    if (space === 'type' && name.namespace === XSD_NAMESPACE && (BUILTINS.has(name.local) || name.local === 'anyType'))
      return;
    const earlier = this.definitions.get(keyOf(definition));
    if (earlier === undefined) this.definitions.set(keyOf(definition), definition);
    // Vendors ship copies of shared schemas, and repeat them in each WSDL.
    else if (!document.isFallback && (earlier.document === document || !isWrittenAlike(earlier.node, definition.node)))
      this.repeats.push([earlier, definition]);
  }

  /** Two versions of one schema share many names, of which one is enough to tell. */
  private reportRepeats(): void {
    const judged = this.repeats.map(([earlier, later]) => ({ earlier, later, isEqual: meansTheSame(earlier, later) }));
    const groups = groupBy(judged, ({ earlier, later, isEqual }) =>
      earlier.document === later.document ? later : `${isEqual} ${earlier.node.file.path} ${later.node.file.path}`,
    );
    for (const [first, ...others] of groups.values()) {
      const { earlier, later, isEqual } = first!;
      const more = others.length > 0 ? `, as ${others.length === 1 ? 'is' : 'are'} ${others.length} more` : '';
      const place = describePlace(this.diagnostics.locate(earlier.node));
      const fault = `The ${later.space} "${later.name.local}" is declared twice${more}; the first is at ${place}`;
      const isApart = earlier.node.file !== later.node.file;
      if (isEqual) this.diagnostics.warning(later.node, `${fault}, and means the same`, 'They count as one.');
      else
        this.diagnostics.error(
          later.node,
          fault,
          `${isApart ? 'If the inputs are versions or separate messages, use --split. Otherwise rename' : 'Rename'} or remove one.`,
        );
    }
  }

  private replace(definition: Definition, how: string): void {
    const { name, node } = definition;
    const original = this.definitions.get(keyOf(definition));
    if (how === 'override') {
      // It counts as written in the overridden file, whose defaults apply.
      if (original !== undefined)
        this.definitions.set(keyOf(definition), { ...definition, document: original.document });
    } else if (original === undefined) {
      this.definitions.set(keyOf(definition), definition);
      if (this.incomplete.has(name.namespace)) return;
      const message = `There is no ${node.local} "${name.local}" to redefine, so this declares it`;
      this.diagnostics.warning(node, message, 'Move it out of <redefine>.');
    } else if (original.node.local !== node.local) {
      this.diagnostics.error(node, `"${name.local}" is no ${node.local}, so this cannot redefine it`, 'Rename it.');
    } else {
      original.isRedefined = true;
      this.definitions.set(keyOf(definition), { ...definition, original });
    }
  }
}

function keyOf({ space, name }: Pick<Definition, 'space' | 'name'>): string {
  return `${space} ${clarkName(name)}`;
}

function definitionsIn(nodes: XmlNode[], document: SchemaDocument): Definition[] {
  return nodes.flatMap((node) => {
    const space = SPACES.get(node.local);
    return space
      ? [{ space, name: { namespace: document.namespace, local: node.attributes.get('name')! }, node, document }]
      : [];
  });
}

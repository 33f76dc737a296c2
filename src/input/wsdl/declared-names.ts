import { XSD_NAMESPACE } from '../../../templates/xml/tag.js';
import { remember } from '../../common/collections.js';
import { Diagnostics } from '../../common/diagnostics.js';
import { BUILTIN_SCHEMAS } from '../../load/builtin-schemas.js';
import type { Catalog } from '../../load/catalog.js';
import { identityOf } from '../../load/locations.js';
import { parseXml, readXmlFile, type XmlNode } from '../../load/xml-file.js';
import { BUILTINS } from '../../schema/builtins.js';
import type { QName } from '../../schema/model.js';
import { flagOf } from '../../schema/nodes.js';
import { FALLBACKS } from './fallbacks.js';
import { attributeOf, nameOf } from './nodes.js';

export type Space = 'element' | 'type';

export interface Declared {
  space: Space;
  name: QName;
  isAbstract: boolean;
}

const SPACES = new Map<string, Space>([
  ['element', 'element'],
  ['simpleType', 'type'],
  ['complexType', 'type'],
]);

/**
 * The global elements and types of the schemas. Messages have to be resolved before the schemas are
 * built, since they add elements to them. Imported files are read only as far as a question needs.
 */
export class DeclaredNames {
  private readonly byLocalName = new Map<string, Declared[]>();
  private readonly pending: (() => void)[] = [];
  private readonly seen = new Set<string>();
  private readonly catalog: Catalog;
  /** What is wrong with a schema is reported when it is built. */
  private readonly ignored = new Diagnostics();

  constructor(schemas: readonly XmlNode[], catalog: Catalog) {
    this.catalog = catalog;
    for (const local of [...BUILTINS.keys(), 'anyType']) this.add('type', { namespace: XSD_NAMESPACE, local }, false);
    for (const schema of schemas) this.scan(schema, '');
    for (const text of [...BUILTIN_SCHEMAS.values(), ...FALLBACKS.values()])
      this.pending.push(() => this.scan(parseXml('', text, this.ignored)!, ''));
  }

  find(space: Space, { namespace, local }: QName): Declared | undefined {
    for (;;) {
      const found = this.byLocalName.get(local)?.find((it) => it.space === space && it.name.namespace === namespace);
      if (found !== undefined || this.pending.length === 0) return found;
      this.pending.shift()!();
    }
  }

  /** What a name that is not declared can only mean: the same in the other space, or in just one other namespace. */
  guess(space: Space, name: QName): Declared | undefined {
    const swapped = this.find(space === 'type' ? 'element' : 'type', name);
    if (swapped !== undefined) return swapped;
    const others = (this.byLocalName.get(name.local) ?? []).filter(
      (other) => other.space === space && !FALLBACKS.has(other.name.namespace),
    );
    return others.every((other) => other.name.namespace === others[0]!.name.namespace) ? others[0] : undefined;
  }

  add(space: Space, name: QName, isAbstract: boolean): void {
    remember(this.byLocalName, name.local, () => []).push({ space, name, isAbstract });
  }

  private scan(schema: XmlNode, inherited: string): void {
    const namespace = attributeOf(schema, 'targetNamespace') ?? inherited;
    for (const node of schema.children) {
      const space = SPACES.get(node.local);
      if (space !== undefined) this.add(space, { namespace, local: nameOf(node) }, flagOf(node, 'abstract') === true);
      else if (node.local === 'import') this.follow(node, attributeOf(node, 'namespace'), '');
      else if (node.attributes.has('schemaLocation')) this.follow(node, undefined, namespace);
    }
  }

  private follow(node: XmlNode, namespace: string | undefined, inherited: string): void {
    const file = this.catalog.locate(attributeOf(node, 'schemaLocation'), namespace, node.file.path);
    if (file === undefined || this.seen.size === this.seen.add(`${inherited} ${identityOf(file)}`).size) return;
    this.pending.push(() => {
      const root = readXmlFile(file, this.ignored);
      if (root !== undefined) this.scan(root, inherited);
    });
  }
}

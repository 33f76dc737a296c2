import { pathToFileURL } from 'node:url';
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
import type { Flaw } from './flaws.js';
import type { MissingFiles } from './missing-files.js';
import { attributeOf, locationOf, nameOf } from './nodes.js';
import { schemaNode } from './schema-nodes.js';

export type Space = 'element' | 'type';

export interface Declared {
  space: Space;
  name: QName;
  isAbstract: boolean;
  /** As it was written. */
  node?: XmlNode;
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
  /** Schemas that only import the files which were found nearby, so that building the schema takes them too. */
  readonly links: XmlNode[] = [];
  private readonly unfound: { node: XmlNode; namespace: string }[] = [];
  private readonly missing: MissingFiles;
  private readonly byLocalName = new Map<string, Declared[]>();
  private readonly pending: (() => void)[] = [];
  private readonly namespaces = new Set<string>();
  private readonly seen = new Set<string>();
  private readonly catalog: Catalog;
  /** What is wrong with a schema is reported when it is built. */
  private readonly ignored = new Diagnostics();

  constructor(schemas: readonly XmlNode[], catalog: Catalog, missing: MissingFiles) {
    this.missing = missing;
    this.catalog = catalog;
    for (const local of [...BUILTINS.keys(), 'anyType']) this.add('type', { namespace: XSD_NAMESPACE, local });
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

  /** Looks for a name in the files nearby, where an import of its namespace has led nowhere. */
  findNearby(space: Space, name: QName, origin: XmlNode): Declared | undefined {
    const { namespace, local } = name;
    const declares = (root: XmlNode): boolean =>
      root.children.some((child) => SPACES.get(child.local) === space && nameOf(child) === local);
    const directive = this.unfoundIn(namespace);
    if (directive === undefined) return undefined;
    const isImport = directive.local === 'import';
    const file = this.missing.search(directive, 'schema', isImport ? [namespace] : [namespace, ''], declares);
    if (file === undefined) return undefined;
    const schemaLocation = pathToFileURL(file).href;
    directive.attributes.set('schemaLocation', schemaLocation);
    // That node may be of a file which is read again later.
    const link = schemaNode(origin, directive.local, {
      namespace: (isImport && namespace) || undefined,
      schemaLocation,
    });
    this.links.push(schemaNode(origin, 'schema', { targetNamespace: (!isImport && namespace) || undefined }, [link]));
    this.unfound.splice(
      this.unfound.findIndex(({ node }) => node === directive),
      1,
    );
    this.enqueue(file, isImport ? '' : namespace);
    return this.find(space, name);
  }

  /** The missing file that a name of this namespace would have been in, if there is one. */
  missingFileOf(namespace: string): Flaw | undefined {
    const directive = this.unfoundIn(namespace);
    return directive && this.missing.flawOf(directive);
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

  add(space: Space, name: QName, node?: XmlNode): void {
    const isAbstract = flagOf(node, 'abstract') === true;
    remember(this.byLocalName, name.local, () => []).push({
      space,
      name,
      isAbstract,
      ...(node && { node: { ...node } }),
    });
  }

  /** An import with no location may well be of a namespace that is at hand. */
  private unfoundIn(namespace: string): XmlNode | undefined {
    const nodes = this.unfound.filter((it) => it.namespace === namespace).map(({ node }) => node);
    return nodes.find(locationOf) ?? (this.namespaces.has(namespace) ? undefined : nodes[0]);
  }

  private scan(schema: XmlNode, inherited: string): void {
    const namespace = attributeOf(schema, 'targetNamespace') ?? inherited;
    if (schema.children.some(({ local }) => SPACES.has(local))) this.namespaces.add(namespace);
    for (const node of schema.children) {
      const space = SPACES.get(node.local);
      if (space !== undefined) this.add(space, { namespace, local: nameOf(node) }, node);
      else if (node.local === 'import') this.follow(node, attributeOf(node, 'namespace'), '');
      else if (node.attributes.has('schemaLocation')) this.follow(node, undefined, namespace);
    }
  }

  private follow(node: XmlNode, namespace: string | undefined, inherited: string): void {
    const file = this.catalog.locate(attributeOf(node, 'schemaLocation'), namespace, node.file.path);
    if (file === undefined) this.unfound.push({ node, namespace: namespace ?? inherited });
    else this.enqueue(file, inherited);
  }

  private enqueue(file: string, inherited: string): void {
    if (this.seen.size === this.seen.add(`${inherited} ${identityOf(file)}`).size) return;
    this.pending.push(() => {
      const root = readXmlFile(file, this.ignored);
      if (root !== undefined) this.scan(root, inherited);
    });
  }
}

import { describeNamespace, XSD_NAMESPACE } from '../../../templates/xml/tag.js';
import { groupBy, unique } from '../../common/collections.js';
import type { Diagnostics } from '../../common/diagnostics.js';
import type { Catalog } from '../../load/catalog.js';
import { WSDL_NAMESPACE } from '../../load/inputs.js';
import { identityOf } from '../../load/locations.js';
import { readXmlFile, type XmlNode } from '../../load/xml-file.js';
import { inlineSchemasOf } from './inline-schemas.js';
import type { MissingFiles } from './missing-files.js';
import { attributeOf, danglingReference, locationOf, nameOf, referenceOf, wsdlChildren } from './nodes.js';

type Kind = 'message' | 'portType' | 'binding' | 'service';

/** The WSDLs among the inputs and all that they import. */
export class Definitions {
  readonly schemas: XmlNode[] = [];
  /** The files that were read, beyond the inputs. */
  readonly sources: string[] = [];
  /** The root of each WSDL, and those that it imports. */
  private readonly imports = new Map<XmlNode, XmlNode[]>();
  private readonly rootsByFile = new Map<string, XmlNode | undefined>();
  private readonly byName: Map<string, XmlNode[]>;
  private readonly catalog: Catalog;
  private readonly missing: MissingFiles;
  private readonly diagnostics: Diagnostics;

  constructor(roots: readonly XmlNode[], catalog: Catalog, missing: MissingFiles, diagnostics: Diagnostics) {
    this.missing = missing;
    this.catalog = catalog;
    this.diagnostics = diagnostics;
    for (const root of roots) this.rootsByFile.set(identityOf(root.file.path), root);
    for (const root of roots) this.imports.set(mendNamespace(root, diagnostics), []);
    const unfound: XmlNode[] = [];
    const done = new Set<XmlNode>();
    // Each file that is found nearby may import others.
    do {
      for (const root of this.imports.keys()) {
        if (done.size === done.add(root).size) continue;
        this.schemas.push(...inlineSchemasOf(root));
        for (const node of wsdlChildren(root, 'import')) {
          const file = catalog.locate(locationOf(node), attributeOf(node, 'namespace'), node.file.path);
          if (file === undefined) unfound.push(node);
          else this.follow(node, file);
        }
      }
      if (unfound.length > 0) this.searchFor(unfound.shift()!);
    } while (unfound.length > 0 || done.size < this.imports.size);
    for (const schema of this.schemas) this.dropImportsOfWsdls(schema);
    const components = (['message', 'portType', 'binding'] as const).flatMap((kind) => this.all(kind));
    this.byName = groupBy(components, (node) => `${node.local} ${nameOf(node)}`);
  }

  all(kind: Kind): XmlNode[] {
    return [...this.imports.keys()].flatMap((root) => wsdlChildren(root, kind));
  }

  /** The target namespace of the WSDL that a node is in. */
  namespaceOf(node: XmlNode): string {
    return attributeOf(this.rootOf(node), 'targetNamespace') ?? '';
  }

  /**
   * What an attribute of `node` names. Vendors reuse one namespace for unrelated WSDLs, so the nearest
   * definition wins; and they get prefixes wrong, so one of that name in another namespace will do.
   */
  find(kind: Kind, node: XmlNode, attribute: string): XmlNode {
    const { namespace, local } = referenceOf(node, attribute);
    const named = this.byName.get(`${kind} ${local}`) ?? [];
    const visible = this.visibleFrom(node).flatMap((root) => named.filter(({ file }) => file === root.file));
    const exact = [...visible, ...named].find((candidate) => this.namespaceOf(candidate) === namespace);
    const found = exact ?? (visible.length === 1 ? visible[0] : undefined);
    if (found === undefined) throw danglingReference(node, attribute, kind);
    return found;
  }

  /** The root of the node's WSDL, and then of those that it imports, the nearest first. */
  visibleFrom(node: XmlNode): XmlNode[] {
    const roots = new Set([this.rootOf(node)]);
    for (const root of roots) for (const imported of this.imports.get(root)!) roots.add(imported);
    return [...roots];
  }

  private rootOf(node: XmlNode): XmlNode {
    return [...this.imports.keys()].find(({ file }) => file === node.file)!;
  }

  private follow(node: XmlNode, file: string): void {
    if (!this.rootsByFile.has(identityOf(file))) this.rootsByFile.set(identityOf(file), this.read(file, node));
    const root = this.rootsByFile.get(identityOf(file));
    if (root !== undefined && this.imports.has(root)) this.imports.get(this.rootOf(node))!.push(root);
  }

  private read(file: string, from: XmlNode): XmlNode | undefined {
    this.sources.push(file);
    const root = readXmlFile(file, this.diagnostics);
    if (root === undefined) return undefined;
    if (root.local === 'definitions') this.imports.set(mendNamespace(root, this.diagnostics), []);
    else if (root.local === 'schema' && root.namespace === XSD_NAMESPACE) this.schemas.push(root);
    else {
      const found = `<${root.local}> in ${describeNamespace(root.namespace)}`;
      this.diagnostics.error(
        from,
        `The imported file holds ${found}, expected a WSDL or a schema`,
        'Check the location.',
      );
    }
    return root;
  }

  /** A schema may point at the WSDL that holds its neighbour, which is there already. */
  private dropImportsOfWsdls(schema: XmlNode): void {
    schema.children = schema.children.filter((node) => {
      if (node.local !== 'import' && node.local !== 'include') return true;
      const location = locationOf(node);
      const file = this.catalog.locate(location, attributeOf(node, 'namespace'), node.file.path);
      const root = file === undefined ? undefined : this.rootsByFile.get(identityOf(file));
      return !location?.startsWith('#') && !(root !== undefined && this.imports.has(root));
    });
  }

  /** An import needs no file of its own where another input has its namespace. */
  private searchFor(node: XmlNode): void {
    const location = locationOf(node);
    const others = [...this.imports.keys()].filter(({ file }) => file !== node.file);
    const known = unique([...others, ...this.schemas].map((root) => attributeOf(root, 'targetNamespace')));
    const namespace = attributeOf(node, 'namespace');
    const isOwn = namespace === this.namespaceOf(node);
    const isCovered = isOwn ? others.some((root) => this.namespaceOf(root) === namespace) : known.includes(namespace);
    if (location === undefined || isCovered) return;
    // A copy of a WSDL that is there already would declare its components again.
    const keysIn = (root: XmlNode): string[] =>
      root.children
        .filter(nameOf)
        .map((child) => `${attributeOf(root, 'targetNamespace')} ${child.local} ${nameOf(child)}`);
    const declared = new Set([...this.imports.keys()].flatMap(keysIn));
    const isNew = (root: XmlNode, identity: string): boolean =>
      !this.rootsByFile.has(identity) && !keysIn(root).some((key) => declared.has(key));
    const search = (kind: 'definitions' | 'schema'): string | undefined =>
      this.missing.search(node, kind, [namespace ?? ''], isNew);
    const file = /xsd/i.test(location.replace(/.*\//, '')) ? search('schema') : search('definitions');
    if (file !== undefined) return this.follow(node, file);
    const { at, message, hint } = this.missing.flawOf(node);
    this.diagnostics.error(at, message, hint);
  }
}

/** Moves a WSDL that is in no namespace, or in a misspelt one, into that of WSDL 1.1. */
function mendNamespace(root: XmlNode, diagnostics: Diagnostics): XmlNode {
  const wrong = root.namespace;
  if (wrong === WSDL_NAMESPACE) return root;
  const fault = `<definitions> is in ${describeNamespace(wrong)}, and is read as a WSDL all the same`;
  diagnostics.warning(root, fault, `Put it in the namespace "${WSDL_NAMESPACE}".`);
  const move = (node: XmlNode): void => {
    if (node.namespace === wrong) node.namespace = WSDL_NAMESPACE;
    if (node.local !== 'schema') node.children.forEach(move);
  };
  move(root);
  return root;
}

import { collapse } from '../../templates/xml/characters.js';
import { describeNamespace, XSD_NAMESPACE } from '../../templates/xml/tag.js';
import type { Diagnostic, Diagnostics } from '../common/diagnostics.js';
import { BUILTIN_SCHEMAS } from '../load/builtin-schemas.js';
import type { Catalog } from '../load/catalog.js';
import { identityOf, isRemote } from '../load/locations.js';
import { attributePosition, parseXml, readXmlFile, type XmlNode } from '../load/xml-file.js';
import { applyConditions } from './conditional.js';
import { GrammarChecker } from './grammar.js';

/** One `<schema>` element, as part of one namespace. A chameleon gives one for each that includes it. */
export interface SchemaDocument {
  root: XmlNode;
  namespace: string;
  isChameleon: boolean;
  defaultOpenContent: XmlNode | undefined;
  /** How many imports lie between it and the inputs. */
  distance: number;
  /** Whether it only stands in for names that nothing else declares. */
  isFallback: boolean;
  /** The documents that it includes, redefines or overrides. */
  parts: { node: XmlNode; document: SchemaDocument }[];
}

export interface DocumentSet {
  documents: SchemaDocument[];
  /** The files that were read. */
  files: string[];
  /** Namespaces of which a file could not be had, so that names missing from them need no second error. */
  incomplete: Set<string>;
  /** Includes with no file. The standard allows that, so they are only warnings until a name is missing. */
  unfoundIncludes: { namespace: string; diagnostic: Diagnostic }[];
  usesVersion11: boolean;
}

export interface DocumentSources {
  /** The `<schema>` elements of the inputs. */
  roots: readonly XmlNode[];
  catalog: Catalog;
  /** Schemas, as text by namespace, that stand in where an import finds no file. */
  fallbacks?: ReadonlyMap<string, string> | undefined;
}

/** Follows includes and imports from the inputs. */
export function collectDocuments(sources: DocumentSources, diagnostics: Diagnostics): DocumentSet {
  return new Collector(sources, diagnostics).collect();
}

class Collector {
  private readonly sources: DocumentSources;
  private readonly diagnostics: Diagnostics;
  private readonly grammar: GrammarChecker;
  private readonly rootsByFile = new Map<string, XmlNode | undefined>();
  private readonly documentsByRoot = new Map<XmlNode, SchemaDocument[]>();
  private readonly set: DocumentSet = {
    documents: [],
    files: [],
    incomplete: new Set(),
    unfoundIncludes: [],
    usesVersion11: false,
  };
  private readonly imports: { node: XmlNode; from: SchemaDocument }[] = [];

  constructor(sources: DocumentSources, diagnostics: Diagnostics) {
    this.sources = sources;
    this.diagnostics = diagnostics;
    this.grammar = new GrammarChecker(diagnostics);
  }

  collect(): DocumentSet {
    const roots = this.sources.roots.filter((root) => this.isSchema(root));
    // A schema inside a WSDL is not what an import of that file's path means.
    for (const root of roots)
      if (!root.file.text.slice(0, root.offset).includes('definitions'))
        this.rootsByFile.set(identityOf(root.file.path), root);
    // An input with no namespace that another input includes is there as a chameleon only.
    for (const root of roots) if (targetOf(root) !== '') this.add(root, targetOf(root), 0);
    for (const root of roots) if (!this.documentsByRoot.has(root)) this.add(root, '', 0);
    const unfound = [];
    for (const entry of this.imports) if (!this.import(entry.node, entry.from)) unfound.push(entry.node);

    const fallbacks = new Map([...BUILTIN_SCHEMAS, ...(this.sources.fallbacks ?? [])]);
    const known = new Set([...fallbacks.keys(), ...this.set.documents.map(({ namespace }) => namespace)]);
    for (const node of unfound) {
      const namespace = namespaceOf(node);
      if (!known.has(namespace) && node.attributes.has('schemaLocation')) this.reportUnfound(node, namespace);
    }
    for (const [namespace, text] of fallbacks) {
      this.add(parseXml('(built in)', text, this.diagnostics)!, namespace, Infinity).isFallback = true;
    }
    this.set.usesVersion11 ||= this.grammar.usesVersion11;
    return this.set;
  }

  private add(root: XmlNode, namespace: string, distance: number): SchemaDocument {
    const siblings = this.documentsByRoot.get(root) ?? [];
    const known = siblings.find((document) => document.namespace === namespace);
    if (known !== undefined) return known;
    if (siblings.length === 0) this.prepare(root);
    const document: SchemaDocument = {
      root,
      namespace,
      isChameleon: namespace !== targetOf(root),
      defaultOpenContent: root.children.find(({ local }) => local === 'defaultOpenContent'),
      distance,
      isFallback: false,
      parts: [],
    };
    this.documentsByRoot.set(root, [...siblings, document]);
    this.set.documents.push(document);
    for (const node of root.children) {
      if (node.local === 'import') this.imports.push({ node, from: document });
      else if (['include', 'redefine', 'override'].includes(node.local)) this.include(node, document);
    }
    return document;
  }

  private prepare(root: XmlNode): void {
    if (applyConditions(root)) this.set.usesVersion11 = true;
    this.grammar.check(root);
    if (root.attributes.get('targetNamespace') === '') {
      this.diagnostics.warning(
        attributePosition(root, 'targetNamespace'),
        'A targetNamespace cannot be empty',
        'Leave the attribute out.',
      );
    }
  }

  private include(node: XmlNode, from: SchemaDocument): void {
    const file = this.sources.catalog.locate(locationOf(node), undefined, node.file.path);
    if (file === undefined) return this.reportUnfound(node, from.namespace);
    const root = this.read(file, from.namespace);
    if (root === undefined) return;
    if (targetOf(root) !== '' && targetOf(root) !== from.namespace) {
      const message = `This file is for ${describeNamespace(targetOf(root))}, but is included into ${describeNamespace(from.namespace)}`;
      this.set.incomplete.add(from.namespace).add(targetOf(root));
      return this.diagnostics.error(
        attributePosition(node, 'schemaLocation'),
        message,
        'Use <import> for another namespace.',
      );
    }
    from.parts.push({ node, document: this.add(root, from.namespace, from.distance) });
  }

  /** Returns whether a file was found. */
  private import(node: XmlNode, from: SchemaDocument): boolean {
    const namespace = namespaceOf(node);
    if (namespace === targetOf(from.root)) {
      this.diagnostics.warning(node, 'A schema cannot import its own namespace', 'Use <include>.');
    }
    const file = this.sources.catalog.locate(locationOf(node), namespace, node.file.path);
    const root = file === undefined ? undefined : this.read(file, namespace);
    if (root !== undefined && targetOf(root) !== namespace) {
      const message = `This import is for ${describeNamespace(namespace)}, but its file is for ${describeNamespace(targetOf(root))}`;
      this.set.incomplete.add(namespace);
      this.diagnostics.error(node, message, 'Correct the namespace or the schemaLocation.');
    } else if (root !== undefined) this.add(root, namespace, from.distance + 1);
    return file !== undefined;
  }

  private read(file: string, namespace: string): XmlNode | undefined {
    const identity = identityOf(file);
    if (!this.rootsByFile.has(identity)) {
      this.set.files.push(file);
      const root = readXmlFile(file, this.diagnostics);
      this.rootsByFile.set(identity, root && this.isSchema(root) ? root : undefined);
    }
    const root = this.rootsByFile.get(identity);
    if (root === undefined) this.set.incomplete.add(namespace);
    return root;
  }

  private isSchema(root: XmlNode): boolean {
    if (root.local === 'schema' && root.namespace === XSD_NAMESPACE) return true;
    const found = `<${root.local}> in ${describeNamespace(root.namespace)}`;
    this.diagnostics.error(
      root,
      `Found ${found}, expected <schema> in ${describeNamespace(XSD_NAMESPACE)}`,
      'Check that this is the file meant, and its xmlns.',
    );
    return false;
  }

  private reportUnfound(node: XmlNode, namespace: string): void {
    const location = locationOf(node)!;
    const listed = this.sources.catalog.lookUp(location);
    const hint = listed
      ? `The catalog sends it to ${listed}, where there is no file.`
      : isRemote(location)
        ? 'Nothing is downloaded. Run "xsd-ts vendor" on this schema, or save the file and map it with --catalog.'
        : `Put the file there, or map it with --catalog${node.local === 'import' ? ', or name it as another input' : ''}.`;
    this.set.incomplete.add(namespace);
    const isNeeded =
      node.local === 'import' || isRemote(location) || node.children.some(({ local }) => local !== 'annotation');
    const place = this.diagnostics.locate(attributePosition(node, 'schemaLocation'));
    const diagnostic: Diagnostic = {
      severity: isNeeded ? 'error' : 'warning',
      message: `Cannot find the schema "${location}"`,
      ...place,
      hint,
    };
    this.diagnostics.add(diagnostic);
    this.set.unfoundIncludes.push({ namespace, diagnostic });
  }
}

function targetOf(root: XmlNode): string {
  return collapse(root.attributes.get('targetNamespace') ?? '');
}

function namespaceOf(node: XmlNode): string {
  return collapse(node.attributes.get('namespace') ?? '');
}

function locationOf(node: XmlNode): string | undefined {
  return node.attributes.get('schemaLocation')?.trim();
}

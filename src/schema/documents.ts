import { describeNamespace, XSD_NAMESPACE } from '../../templates/xml/tag.js';
import type { Diagnostics } from '../common/diagnostics.js';
import { BUILTIN_SCHEMAS } from '../load/builtin-schemas.js';
import type { Catalog } from '../load/catalog.js';
import { identityOf } from '../load/locations.js';
import { NearbyFiles, shownFrom } from '../load/nearby.js';
import { attributePosition, parseXml, readXmlFile, type XmlNode } from '../load/xml-file.js';
import { GrammarChecker } from './check-grammar.js';
import { applyConditions } from './conditional.js';
import { directivesOf, targetOf, type Directive } from './directives.js';
import { NameIndex } from './missing/names.js';
import { describeMissing, positionOf, reportMissing } from './missing/report.js';
import { candidatesFor } from './missing/search.js';
import { mendNamespace } from './slips/namespace.js';

/** One `<schema>` element, as part of one namespace. A chameleon gives one for each that includes it. */
export interface SchemaDocument {
  root: XmlNode;
  namespace: string;
  isChameleon: boolean;
  defaultOpenContent: XmlNode | undefined;
  /** Whether it is one of the inputs, and not just included by one. */
  isInput: boolean;
  /** How many imports lie between it and the inputs. */
  distance: number;
  /** Whether it only stands in for names that nothing else declares. */
  isFallback: boolean;
  /** The documents that it includes, redefines or overrides. */
  parts: { node: XmlNode; document: SchemaDocument }[];
  /** Types that have a name although they are declared in place. */
  namedLocalTypes: XmlNode[];
}

export interface DocumentSet {
  documents: SchemaDocument[];
  /** The files that were read. */
  files: string[];
  /** Namespaces of which a file could not be had, so that names missing from them need no second error. */
  incomplete: Set<string>;
  /** Namespaces whose schema is remote and not at hand, so that what they declare takes anything. */
  untyped: Set<string>;
  usesVersion11: boolean;
  /** Whether a reference that leads nowhere is only a warning. */
  isLenient: boolean;
}

/** For the schemas of services, which their own toolkits hardly check, and of which a user needs only a part. */
export interface Leniency {
  /** May change each `<schema>` before it is read. */
  mend(root: XmlNode): void;
}

export interface DocumentSources {
  /** The `<schema>` elements of the inputs. */
  roots: readonly XmlNode[];
  catalog: Catalog;
  /** Schemas, as text by namespace, that stand in where an import finds no file. */
  fallbacks?: ReadonlyMap<string, string> | undefined;
  leniency?: Leniency | undefined;
}

/** Follows includes and imports from the inputs. */
export function collectDocuments(sources: DocumentSources, diagnostics: Diagnostics): DocumentSet {
  return new Collector(sources, diagnostics).collect();
}

class Collector {
  private readonly sources: DocumentSources;
  private readonly diagnostics: Diagnostics;
  private readonly rootsByFile = new Map<string, XmlNode | undefined>();
  private readonly documentsByRoot = new Map<XmlNode, SchemaDocument[]>();
  private readonly names = new NameIndex();
  private readonly set: DocumentSet = {
    documents: [],
    files: [],
    incomplete: new Set(),
    untyped: new Set(),
    usesVersion11: false,
    isLenient: false,
  };
  /** Imports wait their turn, so that each document is met first by its shortest way from the inputs. */
  private readonly imports: Directive[] = [];
  private readonly unfound = new Set<Directive>();

  constructor(sources: DocumentSources, diagnostics: Diagnostics) {
    this.sources = sources;
    this.set.isLenient = sources.leniency !== undefined;
    this.diagnostics = diagnostics;
  }

  collect(): DocumentSet {
    const { catalog } = this.sources;
    const roots = this.sources.roots.filter((root) => this.isSchema(root));
    // A schema inside a WSDL is not what an import of that file's path means.
    for (const root of roots)
      if (!root.file.text.slice(0, root.offset).includes('definitions'))
        this.rootsByFile.set(identityOf(root.file.path), root);
    // An input with no namespace that another input includes is there as a chameleon only.
    for (const root of roots) if (targetOf(root) !== '') this.add(root, targetOf(root), 0);
    for (const root of roots) if (!this.documentsByRoot.has(root)) this.add(root, '', 0);
    this.followImports();

    const builtIn = (text: string): XmlNode => parseXml('(built in)', text, this.diagnostics)!;
    const fallbacks = [...new Map([...BUILTIN_SCHEMAS, ...(this.sources.fallbacks ?? [])]).values()].map(builtIn);
    for (const root of fallbacks) this.names.declare(root, targetOf(root));
    this.searchNearby(new NearbyFiles(roots.map(({ file }) => file.path)));
    const unexplained = [...this.unfound].filter(({ namespace }) => !this.set.incomplete.has(namespace));
    const { incomplete, standIns } = reportMissing(unexplained, this.names, catalog, this.diagnostics);
    for (const namespace of incomplete) this.set.incomplete.add(namespace);
    this.set.untyped = new Set(standIns.keys());
    for (const root of [...fallbacks, ...[...standIns.values()].map(builtIn)])
      this.add(root, targetOf(root), Infinity).isFallback = true;
    return this.set;
  }

  private add(root: XmlNode, namespace: string, distance: number): SchemaDocument {
    const siblings = this.documentsByRoot.get(root) ?? [];
    const known = siblings.find((document) => document.namespace === namespace);
    if (known !== undefined) return known;
    const namedLocalTypes = siblings[0]?.namedLocalTypes ?? this.prepare(root).namedLocalTypes;
    const document: SchemaDocument = {
      root,
      namespace,
      isChameleon: namespace !== targetOf(root),
      defaultOpenContent: root.children.find(({ local }) => local === 'defaultOpenContent'),
      isInput: this.sources.roots.includes(root),
      distance,
      isFallback: false,
      parts: [],
      namedLocalTypes,
    };
    this.documentsByRoot.set(root, [...siblings, document]);
    this.set.documents.push(document);
    this.names.add(document);
    for (const directive of directivesOf(document)) {
      if (directive.isImport) this.imports.push(directive);
      else this.follow(directive);
    }
    return document;
  }

  private prepare(root: XmlNode): GrammarChecker {
    this.sources.leniency?.mend(root);
    const hasConditions = applyConditions(root);
    const grammar = new GrammarChecker(root, this.diagnostics);
    grammar.check();
    this.set.usesVersion11 ||= hasConditions || grammar.usesVersion11;
    if (root.attributes.get('targetNamespace') === '') {
      this.diagnostics.warning(
        attributePosition(root, 'targetNamespace'),
        'A targetNamespace cannot be empty',
        'Leave the attribute out.',
      );
    }
    return grammar;
  }

  private followImports(): void {
    for (let directive; (directive = this.imports.shift());) {
      if (directive.namespace === targetOf(directive.from.root))
        this.diagnostics.warning(directive.node, 'A schema cannot import its own namespace', 'Use <include>.');
      this.follow(directive);
    }
  }

  private follow(directive: Directive): void {
    const { node, location, namespace, isImport } = directive;
    const file = this.sources.catalog.locate(location, isImport ? namespace : undefined, node.file.path);
    if (file === undefined) this.unfound.add(directive);
    else this.take(directive, file);
  }

  private take(directive: Directive, file: string): void {
    const { node, from, namespace, isImport } = directive;
    const root = this.read(file, namespace);
    if (root === undefined) return;
    const target = targetOf(root);
    const fits = target === namespace || (target === '' && !isImport);
    if (fits && !isImport) return void from.parts.push({ node, document: this.add(root, namespace, from.distance) });
    if (!fits) {
      const fault = `This ${node.local} is for ${describeNamespace(namespace)}, but its file is for ${describeNamespace(target)}`;
      const hint = isImport ? 'Correct the namespace or the schemaLocation.' : 'Use <import> for another namespace.';
      if (node.children.some(({ local }) => local !== 'annotation')) {
        this.set.incomplete.add(namespace).add(target);
        return this.diagnostics.error(positionOf(directive), fault, hint);
      }
      this.diagnostics.warning(
        positionOf(directive),
        `${fault}; it is imported into ${describeNamespace(target || namespace)}`,
        hint,
      );
    }
    this.add(root, target || namespace, from.distance + 1);
  }

  /** Goes on until nothing more is found, since each file that is taken may need others. */
  private searchNearby(nearby: NearbyFiles): void {
    const answered = new Set<Directive>();
    const taken = new Set<string>();
    for (let before = -1; before < taken.size;) {
      before = taken.size;
      this.implyImports();
      for (const directive of this.unfound) {
        const { node, namespace } = directive;
        const files = this.set.incomplete.has(namespace) ? [] : candidatesFor(directive, this.names, nearby);
        if (files.length > 1) directive.candidates = files;
        if (files.length !== 1 || taken.size === taken.add(`${namespace} ${files[0]}`).size) continue;
        const message = `${describeMissing(directive, this.sources.catalog)}; ${shownFrom(node.file.path, files[0]!)} is taken for it`;
        this.diagnostics.warning(positionOf(directive), message, 'To choose for yourself, map it with --catalog.');
        answered.add(directive);
        this.take(directive, files[0]!);
        this.followImports();
      }
    }
    // Others that ask for the same file are answered with it.
    const wish = ({ namespace, location = '' }: Directive): string => `${namespace} ${location.replace(/.*[\\/]/, '')}`;
    const granted = new Set([...answered].map(wish));
    for (const directive of this.unfound) if (granted.has(wish(directive))) this.unfound.delete(directive);
  }

  /** A name from a namespace that nothing imports asks for its schema as plainly as an import does. */
  private implyImports(): void {
    const asked = new Set([...this.unfound].map(({ namespace }) => namespace));
    for (const namespace of this.names.usedNamespaces) {
      const use =
        this.names.has(namespace) || asked.has(namespace)
          ? undefined
          : this.names.missingFrom(namespace).find(({ hasPrefix }) => hasPrefix);
      if (use) this.unfound.add({ node: use.node, from: use.document, isImport: true, namespace, location: undefined });
    }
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
    mendNamespace(root, this.diagnostics);
    if (root.local === 'schema' && root.namespace === XSD_NAMESPACE) return true;
    const found = `<${root.local}> in ${describeNamespace(root.namespace)}`;
    this.diagnostics.error(
      root,
      `Found ${found}, expected <schema> in ${describeNamespace(XSD_NAMESPACE)}`,
      'Check that this is the file meant, and its xmlns.',
    );
    return false;
  }
}

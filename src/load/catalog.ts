import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { collapse } from '../../templates/xml/characters.js';
import { XML_NAMESPACE } from '../../templates/xml/tag.js';
import type { Diagnostics } from '../common/diagnostics.js';
import { findRelative, identityOf } from './locations.js';
import { readXmlFile, type XmlNode } from './xml-file.js';

/** What an entry matches. A location or a namespace is tried as each. */
type Identifier = 'uri' | 'system' | 'public';

interface Entry {
  kind: 'whole' | 'prefix' | 'suffix' | 'delegate';
  identifier: Identifier;
  match: string;
  /** An absolute URL. */
  target: string;
  node: XmlNode;
}

interface CatalogFile {
  entries: Entry[];
  next: CatalogFile[];
  /** The catalogs of the entries that delegate. */
  delegates: Map<Entry, CatalogFile | undefined>;
}

/** For each element of an OASIS catalog: how and what it matches, and the attributes for what and for where to. */
const ENTRIES = new Map<string, [Entry['kind'], Identifier, string, string]>([
  ['uri', ['whole', 'uri', 'name', 'uri']],
  ['system', ['whole', 'system', 'systemId', 'uri']],
  ['public', ['whole', 'public', 'publicId', 'uri']],
  ['rewriteURI', ['prefix', 'uri', 'uriStartString', 'rewritePrefix']],
  ['rewriteSystem', ['prefix', 'system', 'systemIdStartString', 'rewritePrefix']],
  ['uriSuffix', ['suffix', 'uri', 'uriSuffix', 'uri']],
  ['systemSuffix', ['suffix', 'system', 'systemIdSuffix', 'uri']],
  ['delegateURI', ['delegate', 'uri', 'uriStartString', 'catalog']],
  ['delegateSystem', ['delegate', 'system', 'systemIdStartString', 'catalog']],
  ['delegatePublic', ['delegate', 'public', 'publicIdStartString', 'catalog']],
]);

const URN_ESCAPES: Record<string, string> = { '+': ' ', ':': '//', ';': '::' };

/** The form in which identifiers are compared: sections 6.2 to 6.4 of XML Catalogs 1.1. */
function normalized(text: string, identifier: Identifier): string {
  if (identifier !== 'public')
    return text.replace(/[^!-~]|["<>\\^`{|}]|%[\da-f]{2}/giu, (part) =>
      part.startsWith('%') ? part.toUpperCase() : Buffer.from(part).toString('hex').toUpperCase().replace(/../g, '%$&'),
    );
  if (!/^urn:publicid:/i.test(text)) return collapse(text);
  return text.slice(13).replace(/[+:;]|%[0-7][\da-f]/gi, (part) => URN_ESCAPES[part] ?? decodeURIComponent(part));
}

/** A step up, however it is escaped. With one, a rewritten location could name any file. */
const CLIMBS_OUT = /(?:^|[\\/])(?:\.|%2e){2}(?:[\\/?#]|$)|%(?:25)*(?:2f|5c)|%252e/i;

interface Mapping {
  entry: Entry;
  target: string;
}

/** Section 7 of the standard. Once a catalog delegates a kind of identifier, only its delegates are asked for that. */
function search(
  catalogs: CatalogFile[],
  key: string,
  open: Set<Identifier>,
  asked = new Set<CatalogFile>(),
): Mapping | undefined {
  for (const catalog of catalogs) {
    if (asked.size === asked.add(catalog).size) continue;
    const keys = new Map([...open].map((identifier) => [identifier, normalized(key, identifier)]));
    const matching = (kind: Entry['kind'], test: (key: string, match: string) => boolean): Entry[] =>
      catalog.entries
        .filter(
          (entry) =>
            entry.kind === kind && open.has(entry.identifier) && test(keys.get(entry.identifier)!, entry.match),
        )
        .sort((a, b) => b.match.length - a.match.length);
    const [whole] = matching('whole', (own, match) => own === match);
    if (whole) return { entry: whole, target: whole.target };
    const [prefix] = matching('prefix', (own, match) => own.startsWith(match));
    const rest = prefix && keys.get(prefix.identifier)!.slice(prefix.match.length).replaceAll('%5C', '/');
    if (prefix && !CLIMBS_OUT.test(rest!.replace(/%0[9AD]/g, '')))
      return { entry: prefix, target: prefix.target + rest };
    const [suffix] = matching('suffix', (own, match) => own.endsWith(match));
    if (suffix) return { entry: suffix, target: suffix.target };
    const delegating = matching('delegate', (own, match) => own.startsWith(match));
    const delegates = delegating.flatMap((entry) => catalog.delegates.get(entry) ?? []);
    const delegated = search(delegates, key, new Set(open), new Set(asked));
    for (const { identifier } of delegating) open.delete(identifier);
    const found = delegated ?? search(catalog.next, key, open, asked);
    if (found) return found;
  }
  return undefined;
}

/** Maps schema locations and namespaces to local files. */
export class Catalog {
  /** The catalog files that were read. */
  readonly files: string[] = [];
  private readonly given: CatalogFile[];
  private readonly byFile = new Map<string, CatalogFile>();
  private readonly diagnostics: Diagnostics;

  constructor(files: readonly string[], diagnostics: Diagnostics) {
    this.diagnostics = diagnostics;
    this.given = files.map((file) => this.read(path.resolve(file)));
  }

  /** Where the catalog sends a location or a namespace. The file there need not exist. */
  lookUp(key: string): string | undefined {
    return this.mappingOf(key)?.target;
  }

  /** The file for an import or include in the file `from`: by the catalog, beside `from`, or by namespace. */
  locate(location: string | undefined, namespace: string | undefined, from: string): string | undefined {
    const mapping = this.mappingOf(location);
    const mapped = mapping && findRelative(mapping.target, from);
    if (mapped !== undefined) return mapped;
    const byNamespace = this.mappingOf(namespace)?.target;
    const file =
      (location ? findRelative(location, from) : undefined) ?? (byNamespace && findRelative(byNamespace, from));
    if (mapping && file) {
      const message = `This entry sends "${location}" to ${mapping.target}, where there is no file; ${file} is used`;
      this.diagnostics.warning(mapping.entry.node, message, 'Correct the entry, or remove it.');
    }
    return file;
  }

  private mappingOf(key: string | undefined): Mapping | undefined {
    return key ? search(this.given, key, new Set(['uri', 'system', 'public'])) : undefined;
  }

  private read(file: string): CatalogFile {
    const known = this.byFile.get(identityOf(file));
    if (known !== undefined) return known;
    const catalog: CatalogFile = { entries: [], next: [], delegates: new Map() };
    this.byFile.set(identityOf(file), catalog);
    this.files.push(file);
    const root = readXmlFile(file, this.diagnostics);
    if (root?.local === 'catalog') this.collect(root, pathToFileURL(file).href, catalog);
    else if (root) this.diagnostics.error(root, `Found <${root.local}>, expected an OASIS XML <catalog>`);
    return catalog;
  }

  private collect(node: XmlNode, outerBase: string, catalog: CatalogFile): void {
    const resolve = (location: string, from: string): string =>
      URL.canParse(location, from) ? new URL(location, from).href : location;
    const base = resolve(node.attributes.get(`{${XML_NAMESPACE}}base`) ?? '', outerBase);
    const required = (name: string): string => {
      const value = node.attributes.get(name);
      if (value === undefined) this.diagnostics.error(node, `<${node.local}> needs the attribute ${name}`);
      return value ?? '';
    };
    const otherCatalog = (): CatalogFile | undefined => {
      const location = required('catalog');
      const file = findRelative(resolve(location, base), node.file.path);
      if (file !== undefined) return this.read(file);
      this.diagnostics.warning(node, `Cannot find the catalog "${location}"`, 'Correct the path, or remove the entry.');
      return undefined;
    };
    const shape = ENTRIES.get(node.local);
    if (shape !== undefined) {
      const [kind, identifier, from, to] = shape;
      const entry = {
        kind,
        identifier,
        match: normalized(required(from), identifier),
        target: resolve(required(to), base),
        node,
      };
      catalog.entries.push(entry);
      if (kind === 'delegate') catalog.delegates.set(entry, otherCatalog());
    } else if (node.local === 'nextCatalog') catalog.next.push(...[otherCatalog() ?? []].flat());
    // The standard ignores elements of other namespaces, with all that they hold.
    for (const child of node.children) if (child.namespace === node.namespace) this.collect(child, base, catalog);
  }
}

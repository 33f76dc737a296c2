import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { XML_NAMESPACE } from '../../templates/xml/tag.js';
import type { Diagnostics } from '../common/diagnostics.js';
import { findRelative, identityOf } from './locations.js';
import { readXmlFile, type XmlNode } from './xml-file.js';

interface Entry {
  kind: 'whole' | 'prefix' | 'suffix';
  match: string;
  /** An absolute URL. */
  target: string;
}

/** For each element of an OASIS catalog: how it matches, and the attributes for what and for where to. */
const ENTRIES = new Map<string, [Entry['kind'], string, string]>([
  ['uri', ['whole', 'name', 'uri']],
  ['system', ['whole', 'systemId', 'uri']],
  ['public', ['whole', 'publicId', 'uri']],
  ['rewriteURI', ['prefix', 'uriStartString', 'rewritePrefix']],
  ['rewriteSystem', ['prefix', 'systemIdStartString', 'rewritePrefix']],
  ['uriSuffix', ['suffix', 'uriSuffix', 'uri']],
  ['systemSuffix', ['suffix', 'systemIdSuffix', 'uri']],
]);

/** A step up, however it is escaped. With one, a rewritten location could name any file. */
const CLIMBS_OUT = /(?:^|[\\/])(?:\.|%2e){2}(?:[\\/?#]|$)|%(?:25)*(?:2f|5c)|%252e/i;

/** Maps schema locations and namespaces to local files. */
export class Catalog {
  /** The catalog files that were read. */
  readonly files: string[] = [];
  /** One list for each file, in the order in which they are asked. */
  private readonly lists: Entry[][] = [];
  private readonly diagnostics: Diagnostics;

  constructor(files: readonly string[], diagnostics: Diagnostics) {
    this.diagnostics = diagnostics;
    for (const file of files) this.read(path.resolve(file));
  }

  /** Where the catalog sends a location or a namespace. The file there need not exist. */
  lookUp(key: string): string | undefined {
    for (const entries of this.lists) {
      const longest = (kind: Entry['kind'], test: (match: string) => boolean): Entry | undefined =>
        entries
          .filter((entry) => entry.kind === kind && test(entry.match))
          .sort((a, b) => b.match.length - a.match.length)[0];
      const whole = longest('whole', (match) => match === key);
      if (whole) return whole.target;
      const prefix = longest('prefix', (match) => key.startsWith(match));
      const rest = prefix && key.slice(prefix.match.length);
      if (prefix && !CLIMBS_OUT.test(rest!.replace(/[\t\n\r]/g, ''))) return prefix.target + rest;
      const suffix = longest('suffix', (match) => key.endsWith(match));
      if (suffix) return suffix.target;
    }
    return undefined;
  }

  /** The file for an import or include in the file `from`: by the catalog, beside `from`, or by namespace. */
  locate(location: string | undefined, namespace: string | undefined, from: string): string | undefined {
    const listed = (key: string | undefined): string | undefined => {
      const target = key ? this.lookUp(key) : undefined;
      return target && findRelative(target, from);
    };
    return listed(location) ?? (location ? findRelative(location, from) : undefined) ?? listed(namespace);
  }

  private read(file: string): void {
    if (this.files.some((other) => identityOf(other) === identityOf(file))) return;
    this.files.push(file);
    const root = readXmlFile(file, this.diagnostics);
    if (root === undefined) return;
    if (root.local !== 'catalog')
      return this.diagnostics.error(root, `Found <${root.local}>, expected an OASIS XML <catalog>`);
    const entries: Entry[] = [];
    const next: string[] = [];
    this.lists.push(entries);
    this.collect(root, pathToFileURL(file).href, entries, next);
    for (const other of next) this.read(other);
  }

  private collect(node: XmlNode, outerBase: string, entries: Entry[], next: string[]): void {
    const resolve = (location: string, from: string): string =>
      URL.canParse(location, from) ? new URL(location, from).href : location;
    const base = resolve(node.attributes.get(`{${XML_NAMESPACE}}base`) ?? '', outerBase);
    const required = (name: string): string => {
      const value = node.attributes.get(name);
      if (value === undefined) this.diagnostics.error(node, `<${node.local}> needs the attribute ${name}`);
      return value ?? '';
    };
    const shape = ENTRIES.get(node.local);
    if (shape !== undefined)
      entries.push({ kind: shape[0], match: required(shape[1]), target: resolve(required(shape[2]), base) });
    else if (node.local === 'nextCatalog') {
      const location = required('catalog');
      const file = findRelative(resolve(location, base), node.file.path);
      if (file !== undefined) next.push(file);
      else
        this.diagnostics.warning(
          node,
          `Cannot find the catalog "${location}"`,
          'Correct the path, or remove the entry.',
        );
    }
    for (const child of node.children) this.collect(child, base, entries, next);
  }
}

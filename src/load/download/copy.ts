/** Copies schemas and WSDLs, with all that they import, into a folder that builds offline wherever it is moved. */
import path from 'node:path';
import { sortedBy, unique } from '../../common/collections.js';
import { Diagnostics } from '../../common/diagnostics.js';
import { Catalog } from '../catalog.js';
import { findInputs } from '../inputs.js';
import { identityOf } from '../locations.js';
import { parseXml } from '../xml-file.js';
import { Crawler, type Link, type OnDeadImport, type Source } from './crawl.js';
import { Downloader, plainUrl } from './download.js';
import { replaceContents, type Contents } from './folder.js';
import { isUrl } from './inputs.js';
import { layOut } from './layout.js';
import { DEFAULT_DOWNLOAD_LIMITS, type DownloadLimits } from './limits.js';
import { checksumOf, MANIFEST_NAME, readManifest, type Manifest, type VendoredFile } from './manifest.js';
import { escapeAttribute, referencesIn, withLocations } from './references.js';

export const CATALOG_NAME = 'catalog.xml';
const GIT_ATTRIBUTES = '# Keeps git from changing line ends, which would break the checksums.\n* -text\n';

export interface VendorOptions extends Partial<DownloadLimits> {
  /** URLs, files, folders or globs. */
  inputs: readonly string[];
  outDir: string;
  /** Catalogs that say where to take a file from in place of its location. */
  catalog?: readonly string[] | undefined;
  /** With it, an import that cannot be downloaded is no error. */
  onDeadImport?: OnDeadImport;
}

export interface Vendored {
  manifest: Manifest;
  /** How many schemas and WSDLs the folder holds. */
  count: number;
  /** The files of an earlier run that are no longer reached. */
  removed: string[];
}

type Paths = Map<Source, string>;

function addressesOf(inputs: readonly string[], downloader: Downloader, diagnostics: Diagnostics): string[] {
  const urls = inputs.filter(isUrl).flatMap((input) => {
    if (!URL.canParse(input)) {
      diagnostics.error(undefined, `"${input.replace(/\/\/.*@/, '//')}" is no valid URL`);
      return [];
    }
    downloader.logIn(new URL(input));
    return plainUrl(new URL(input));
  });
  const patterns = inputs.filter((input) => !isUrl(input));
  const files = patterns.length > 0 ? findInputs(patterns, diagnostics) : [];
  return [...urls.sort(), ...files.map((file) => file.path)];
}

/** A location with no file becomes a whole URL, which a build never looks for on disk. */
function locationFor({ reference: { location }, url, target }: Link, from: string, paths: Paths): string {
  if (target === undefined) return url ?? location;
  const relative = path.posix.relative(path.posix.dirname(`/${from}`), `/${paths.get(target)!}`);
  return location === `./${relative}` ? location : relative;
}

/** The file as it came, or with its locations rewritten where they would not lead to the vendored copies. */
function contentOf(source: Source, paths: Paths, diagnostics: Diagnostics): Uint8Array | string {
  const wanted = source.links.map((link) => [link.reference, locationFor(link, paths.get(source)!, paths)] as const);
  const changed = wanted.filter(([reference, location]) => reference.location !== location);
  if (changed.length === 0 && !source.isRecoded) return source.bytes;
  const text = withLocations(source.root, new Map(changed));
  // Entities can hide a location from an edit of the text, so the result is read as a build will read it.
  const root = parseXml(source.address, text, new Diagnostics());
  const found = root && referencesIn(root).map(({ location }) => location);
  if (JSON.stringify(found) !== JSON.stringify(wanted.map(([, location]) => location)))
    diagnostics.error(source.address, 'Cannot rewrite the locations in this file', 'Save it, and mend them by hand.');
  return text;
}

function printCatalog(paths: Paths): string {
  const entries = [...paths].flatMap(([{ urls }, name]) => [...urls].map((url) => ({ url, name })));
  const lines = sortedBy(entries, ({ url }) => url).flatMap(({ url, name }) => [
    `  <uri name="${escapeAttribute(url)}" uri="${name}"/>`,
    // Java's tools look schema locations up as system identifiers.
    `  <system systemId="${escapeAttribute(url)}" uri="${name}"/>`,
  ]);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">',
    ...lines,
    '</catalog>\n',
  ].join('\n');
}

function describeFiles(contents: Contents, paths: Paths): VendoredFile[] {
  const sources = new Map([...paths].map(([source, name]) => [name, source]));
  return sortedBy(contents, ([name]) => name).map(([name, content]) => {
    const source = sources.get(name);
    return {
      path: name,
      ...(source && isUrl(source.address) && { url: source.address }),
      sha256: checksumOf(content),
      ...(source && source.bytes !== content && { originalSha256: checksumOf(source.bytes) }),
    };
  });
}

/** Copies would move, and lose their URLs. */
function refuseOwnCopies(sources: Source[], folder: string, earlier: Manifest, diagnostics: Diagnostics): void {
  const own = new Set(earlier.files.map((file) => identityOf(path.join(folder, file.path))));
  for (const { address } of sources.filter((source) => own.has(identityOf(source.address))))
    diagnostics.error(address, 'A folder cannot be vendored from its own files', 'Name the original URL or file.');
}

/** Throws GenerateError where anything fails, and then leaves the folder as it was. */
export async function vendor(options: VendorOptions, diagnostics: Diagnostics): Promise<Vendored> {
  const folder = path.resolve(options.outDir);
  const earlier = readManifest(folder, diagnostics);
  const downloader = new Downloader({ ...DEFAULT_DOWNLOAD_LIMITS, ...options });
  const crawler = new Crawler(new Catalog(options.catalog ?? [], diagnostics), downloader, diagnostics);
  const addresses = addressesOf(options.inputs, downloader, diagnostics);
  diagnostics.throwIfFailed();
  const roots = await crawler.crawl(addresses, options.onDeadImport);
  if (earlier) refuseOwnCopies(crawler.sources, folder, earlier, diagnostics);

  const paths = layOut(crawler.sources);
  const contents: Contents = new Map([...paths].map(([source, name]) => [name, contentOf(source, paths, diagnostics)]));
  contents.set(CATALOG_NAME, printCatalog(paths)).set('.gitattributes', GIT_ATTRIBUTES);
  const inputs = unique(roots.map((root) => paths.get(root)!)).sort();
  const manifest: Manifest = { version: 1, inputs, files: describeFiles(contents, paths) };
  contents.set(MANIFEST_NAME, `${JSON.stringify(manifest, undefined, 2)}\n`);
  diagnostics.throwIfFailed();
  return { manifest, count: paths.size, removed: replaceContents(folder, contents, earlier, diagnostics) };
}

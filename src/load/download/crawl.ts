/** Follows imports and includes from the inputs, over the network and on disk. Nothing is written. */
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describeNamespace } from '../../../templates/xml/tag.js';
import { remember } from '../../common/collections.js';
import type { Diagnostics, Place } from '../../common/diagnostics.js';
import { BUILTIN_SCHEMAS } from '../builtin-schemas.js';
import type { Catalog } from '../catalog.js';
import { findRelative, identityOf, isRemote } from '../locations.js';
import { attributePosition, describeFileError, parseXml, type XmlNode } from '../xml-file.js';
import { DownloadError, plainUrl, type Downloader } from './download.js';
import { isUrl } from './inputs.js';
import { extensionOf, namespacesIn, referencesIn, type Reference } from './references.js';

const PARALLEL_DOWNLOADS = 6;
/** What a WSDL may import without a file for it. */
const SOAP_NAMESPACES =
  /^http:\/\/(?:schemas\.xmlsoap\.org\/(?:soap\/en(?:coding|velope)|wsdl)\/|www\.w3\.org\/(?:2003\/05\/soap-en(?:coding|velope)|200\d\/\d+\/xmlmime)|ws-i\.org\/profiles\/basic\/1\.1\/xsd|xml\.apache\.org\/xml-soap)$/;

export interface Link {
  reference: Reference;
  /** The URL that the location stands for, where it is one or stands in a remote file. */
  url: string | undefined;
  /** None where an import can do without its file. */
  target: Source | undefined;
}

export interface Source {
  /** A URL, or the path of a local file. */
  address: string;
  /** The URLs that lead to it. */
  urls: Set<string>;
  bytes: Uint8Array;
  /** Whether the bytes were read in another encoding than they declare, so that a copy of them would be misread. */
  isRecoded: boolean;
  root: XmlNode;
  links: Link[];
}

/** Takes an import's URL, and why it could not be downloaded. */
export type OnDeadImport = (url: string, cause: string) => void;

interface Failure {
  message: string;
  hint?: string | undefined;
  isFatal?: boolean;
}

/** Undefined where the fault has been reported in the file itself. */
type Outcome = Source | Failure | undefined;

function urlOf(location: string, from: string): string | undefined {
  const base = isUrl(from) ? from : undefined;
  if (location === '' || (base === undefined && !isRemote(location))) return undefined;
  return URL.canParse(location, base) ? plainUrl(new URL(location, base)) : undefined;
}

export class Crawler {
  readonly sources: Source[] = [];
  private readonly catalog: Catalog;
  private readonly downloader: Downloader;
  private readonly diagnostics: Diagnostics;
  private readonly outcomes = new Map<string, Promise<Outcome>>();
  private readonly missing: { at: Place; url: string | undefined; namespace: string | undefined; failure: Failure }[] =
    [];
  private hasEnded = false;

  constructor(catalog: Catalog, downloader: Downloader, diagnostics: Diagnostics) {
    this.catalog = catalog;
    this.downloader = downloader;
    this.diagnostics = diagnostics;
  }

  /**
   * Takes URLs and paths, and returns their files. Throws GenerateError where a file that is needed cannot be had.
   * With `onDeadImport`, that is left for the caller to judge.
   */
  async crawl(inputs: string[], onDeadImport?: OnDeadImport): Promise<Source[]> {
    const urls = inputs.map((input) => (isUrl(input) ? input : undefined));
    const outcomes = await this.openAll(inputs.map((input, i) => this.listed(urls[i]) ?? input));
    const roots = outcomes.flatMap((outcome, i) => this.accept(outcome, urls[i], undefined, undefined) ?? []);
    for (let done = 0; done < this.sources.length && !this.hasEnded;) {
      const wave = this.sources.slice(done);
      done = this.sources.length;
      await this.link(wave);
    }
    this.reportMissing(onDeadImport);
    this.diagnostics.throwIfFailed();
    return roots;
  }

  private async link(sources: Source[]): Promise<void> {
    const links = sources.flatMap((source) => {
      source.links = referencesIn(source.root).map((reference) => ({
        reference,
        url: urlOf(reference.location, source.address),
        target: undefined,
      }));
      return source.links.map((link) => ({ link, wanted: this.locate(link, source.address) }));
    });
    const outcomes = await this.openAll(links.map(({ wanted }) => wanted));
    for (const [i, { link }] of links.entries()) {
      const { node, attribute, namespace } = link.reference;
      link.target = this.accept(outcomes[i], link.url, attributePosition(node, attribute), namespace);
    }
  }

  /** The URL or the path that the user's catalog sends a key to. */
  private listed(key: string | undefined): string | undefined {
    const target = key ? this.catalog.lookUp(key) : undefined;
    if (target === undefined || !URL.canParse(target)) return undefined;
    if (isUrl(target)) return plainUrl(new URL(target));
    try {
      return fileURLToPath(target);
    } catch {
      return undefined;
    }
  }

  /** Only the user's catalog and local files can lead to a path. */
  private locate({ reference: { location, namespace }, url }: Link, from: string): string | Failure | undefined {
    const found =
      this.listed(url) ??
      this.listed(location) ??
      (url !== undefined && isUrl(url) ? url : undefined) ??
      (location === '' || isUrl(from) ? undefined : findRelative(location, from)) ??
      this.listed(namespace);
    if (found !== undefined || location === '') return found;
    const hint = 'Save the file that is meant, and map this location to it with --catalog.';
    if (!isUrl(from) || (url !== undefined && isRemote(url))) return { message: `Cannot find "${location}"`, hint };
    const what = url === undefined ? 'is no valid URL' : 'is a local file, which a remote one may not import';
    return { message: `"${location}" ${what}`, hint, isFatal: true };
  }

  private async openAll(wanted: (string | Failure | undefined)[]): Promise<Outcome[]> {
    const outcomes: Outcome[] = [];
    const queue = wanted.entries();
    const work = async (): Promise<void> => {
      for (const [i, address] of queue) {
        if (this.hasEnded) return;
        if (typeof address !== 'string') outcomes[i] = address;
        else outcomes[i] = await remember(this.outcomes, identityOf(address), () => this.open(address));
      }
    };
    await Promise.all(Array.from({ length: PARALLEL_DOWNLOADS }, work));
    return outcomes;
  }

  private async open(address: string): Promise<Outcome> {
    try {
      if (!isUrl(address)) return this.parse(address, readFileSync(address));
      const { url, bytes, text } = await this.downloader.download(address);
      return this.parse(url, bytes, text);
    } catch (error) {
      if (!(error instanceof DownloadError)) return { message: `Cannot read ${address}: ${describeFileError(error)}` };
      // Downloads that run side by side pass a limit together, which one report covers.
      if (error.isFatal && this.hasEnded) return undefined;
      this.hasEnded ||= error.isFatal;
      return { message: `Cannot download ${address}: ${error.message}`, hint: error.hint, isFatal: error.isFatal };
    }
  }

  private parse(address: string, bytes: Uint8Array, text?: string): Outcome {
    if (/^\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype\s+)?html\b/i.test(new TextDecoder().decode(bytes.subarray(0, 500))))
      return { message: `${address} is a web page, not a schema or a WSDL`, hint: 'Use the address of the raw file.' };
    const root = parseXml(address, text ?? bytes, this.diagnostics);
    if (root === undefined) return undefined;
    if (extensionOf(root) !== undefined)
      return { address, urls: new Set(), bytes, isRecoded: text !== undefined, root, links: [] };
    return {
      message: `${address} holds <${root.local}> in ${describeNamespace(root.namespace)}, not a schema or a WSDL`,
    };
  }

  /** Runs in the order of the references, not of the answers, so that every run gives the same folder. */
  private accept(
    outcome: Outcome,
    url: string | undefined,
    at: Place,
    namespace: string | undefined,
  ): Source | undefined {
    if (outcome === undefined) return undefined;
    if ('message' in outcome) return void this.missing.push({ at, url, namespace, failure: outcome });
    const source = this.sources.find((known) => isSameFile(known, outcome)) ?? outcome;
    if (!this.sources.includes(source)) this.sources.push(source);
    if (url !== undefined) source.urls.add(url);
    if (isUrl(outcome.address)) source.urls.add(outcome.address);
    return source;
  }

  /** As when generating, an import needs no file if its namespace is there anyway. */
  private reportMissing(onDeadImport: OnDeadImport | undefined): void {
    const known = new Set([...BUILTIN_SCHEMAS.keys(), ...this.sources.flatMap(({ root }) => namespacesIn(root))]);
    for (const { at, url, namespace, failure } of this.missing) {
      if (onDeadImport && url !== undefined && namespace !== undefined && !failure.isFatal)
        onDeadImport(
          url,
          [`${failure.message}.`, failure.hint ?? 'Save the file, and map it with --catalog.'].join(' '),
        );
      else if (failure.isFatal || namespace === undefined || !(known.has(namespace) || SOAP_NAMESPACES.test(namespace)))
        this.diagnostics.error(at, failure.message, failure.hint);
      else this.diagnostics.warning(at, failure.message, 'It is left out, as its namespace is known without it.');
    }
  }
}

/** Schemas often name one file by both http and https, and two copies would declare everything twice. */
function isSameFile(a: Source, b: Source): boolean {
  const place = ({ address }: Source): string => address.replace(/^https:/, 'http:');
  return a.address === b.address || (place(a) === place(b) && Buffer.compare(a.bytes, b.bytes) === 0);
}

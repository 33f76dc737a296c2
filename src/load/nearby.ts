/** Finds the schemas and WSDLs that lie near the inputs, for imports whose locations lead nowhere. */
import { existsSync, readdirSync, statSync, type Dirent } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import path from 'node:path';
import { remember, sortedBy, unique } from '../common/collections.js';
import { Diagnostics } from '../common/diagnostics.js';
import { headOf, identityOf, percentDecoded } from './locations.js';
import { readXmlFile, type XmlNode } from './xml-file.js';

const LEVELS_UP = 2;
const LEVELS_DOWN = 8;
const MOST_ENTRIES = 50_000;
const MOST_FILES = 5_000;
const LARGEST_FILE = 50_000_000;
const HEAD_BYTES = 1 << 15;
const MOST_LISTED = 8;
/** Saved downloads have names such as `Service.svc@xsd=xsd0`, `Service.xml` or `xsd0`. */
const LIKELY_NAME = /xsd|wsdl|\.xml$|^[^.]+$/i;
const ROOT_TAG = /<(?:[^\s<>:!?]+:)?(schema|definitions)(\s(?:[^<>"']|"[^"]*"|'[^']*')*)>/;

export interface NearbyFile {
  path: string;
  /** The local name of its root. */
  kind: 'schema' | 'definitions';
  /** Its target namespace, or empty. */
  namespace: string;
}

export interface Wanted {
  /** The file that asks. It is never an answer, and files nearer to it go before others. */
  from: string;
  kind: NearbyFile['kind'];
  /** The target namespaces that will do. */
  namespaces: readonly string[];
  /** Where it was said to be. Files of that name, in any letter case, go before others. */
  location?: string | undefined;
  /** Picks among files with other names, by what they hold. Without it, each of them will do. */
  choose?: (files: NearbyFile[]) => NearbyFile[];
}

/** The search leaves neither a project, nor a folder for one that holds unrelated things. */
function parentOf(folder: string): string | undefined {
  const parent = path.dirname(folder);
  const isProject = ['.git', 'package.json'].some((name) => existsSync(path.join(folder, name)));
  return isProject || isShared(folder) || isShared(parent) || path.basename(parent) === 'node_modules'
    ? undefined
    : parent;
}

function isShared(folder: string): boolean {
  return [path.dirname(folder), homedir(), tmpdir()].includes(folder);
}

function entriesOf(folder: string): Dirent[] {
  try {
    return sortedBy(readdirSync(folder, { withFileTypes: true }), ({ name }) => name);
  } catch {
    return [];
  }
}

/** Tells a file from its start alone. */
function identify(file: string): NearbyFile | undefined {
  try {
    const stats = statSync(file);
    if (!stats.isFile() || stats.size > LARGEST_FILE) return undefined;
    // Without its zeros, UTF-16 reads as UTF-8 does.
    const head = new TextDecoder()
      .decode(headOf(file, HEAD_BYTES))
      .replace(/\0/g, '')
      .replace(/<!--[^]*?(?:-->|$)/g, '');
    const root = ROOT_TAG.exec(head);
    if (root === null || /<[^!?]/.test(head.slice(0, root.index))) return undefined;
    const namespace = /\stargetNamespace\s*=\s*(["'])(.*?)\1/s.exec(root[2]!)?.[2] ?? '';
    return { path: file, kind: root[1] as NearbyFile['kind'], namespace: namespace.trim().replaceAll('&amp;', '&') };
  } catch {
    return undefined;
  }
}

function sharedLength(a: string[], b: string[]): number {
  const length = a.findIndex((step, i) => step !== b[i]);
  return length < 0 ? a.length : length;
}

/** The steps of a path or a URL, the last first. */
function stepsBack(location: string): string[] {
  return location.toLowerCase().split(/[\\/]/).reverse();
}

/** The items in groups of one score, the highest first. */
function ranked<T>(items: T[], score: (item: T) => number): T[][] {
  const scores = items.map(score);
  return unique(scores)
    .sort((a, b) => b - a)
    .map((wanted) => items.filter((_, i) => scores[i] === wanted));
}

/** Looks under the inputs' folders and up to two levels above them. Nothing is read until it is asked. */
export class NearbyFiles {
  private readonly inputs: readonly string[];
  private files: NearbyFile[] | undefined;
  private readonly roots = new Map<string, { root: XmlNode | undefined }>();

  constructor(inputs: readonly string[]) {
    this.inputs = inputs;
  }

  /** The paths of the best answers, of which equal copies count as one. Take a file only where there is just one. */
  find({ from, kind, namespaces, location, choose = (files) => files }: Wanted): string[] {
    const fitting = (this.files ??= this.list()).filter(
      (file) => file.kind === kind && namespaces.includes(file.namespace) && identityOf(file.path) !== identityOf(from),
    );
    const nearness = (file: NearbyFile): number =>
      sharedLength(path.dirname(from).split(path.sep), path.dirname(file.path).split(path.sep));
    const steps = stepsBack(percentDecoded(location ?? '').replace(/[?#].*/, ''));
    const likeness = (file: NearbyFile): number => sharedLength(steps, stepsBack(file.path));
    const [named] = ranked(
      fitting.filter((file) => likeness(file) > 0),
      likeness,
    );
    let best = named ? ranked(named, nearness)[0]! : [];
    for (const ring of ranked(fitting, nearness)) if (best.length === 0) best = choose(ring);
    const byText = new Map<string | undefined, string>();
    for (const file of best) remember(byText, this.rootOf(file.path)?.file.text.trim(), () => file.path);
    byText.delete(undefined);
    return [...byText.values()];
  }

  /** A candidate's tree, to look at. Its faults are reported only if it is taken, and read again. */
  rootOf(file: string): XmlNode | undefined {
    return remember(this.roots, file, () => ({ root: readXmlFile(file, new Diagnostics()) })).root;
  }

  /** The nearest first, so that those are what a search that meets its bounds has seen. */
  private list(): NearbyFile[] {
    const seen = new Set<string>();
    const names: string[] = [];
    let entries = 0;
    let tops = unique(this.inputs.map((input) => path.dirname(input)));
    for (let level = 0; level <= LEVELS_UP; level++, tops = unique(tops.flatMap((top) => parentOf(top) ?? []))) {
      const queue = tops.map((folder) => ({ folder, depth: isShared(folder) ? 1 : LEVELS_DOWN }));
      for (const { folder, depth } of queue) {
        if (entries > MOST_ENTRIES || seen.size === seen.add(folder).size) continue;
        for (const entry of entriesOf(folder)) {
          entries++;
          if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
          const name = path.join(folder, entry.name);
          if (!entry.isDirectory() && LIKELY_NAME.test(entry.name)) names.push(name);
          else if (entry.isDirectory() && depth > 0) queue.push({ folder: name, depth: depth - 1 });
        }
      }
    }
    // Thousands of documents must not crowd out the schemas.
    const likeliest = ranked(names, (name) => Number(/\.(?:xsd|wsdl)$/i.test(name))).flat();
    return likeliest.slice(0, MOST_FILES).flatMap((name) => identify(name) ?? []);
  }
}

/** A file's path as the file `from` would write it. */
export function shownFrom(from: string, file: string): string {
  return path.relative(path.dirname(from), file).split(path.sep).join('/');
}

/** The hint for a search that found several answers. */
export function describeCandidates(from: string, files: readonly string[]): string {
  const shown = files.slice(0, MOST_LISTED).map((file) => shownFrom(from, file));
  const more = files.length > MOST_LISTED ? `, and ${files.length - MOST_LISTED} more` : '';
  return `Several files nearby could be meant: ${shown.join(', ')}${more}. Name one as another input, or map it with --catalog.`;
}

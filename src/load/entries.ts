/** Divides inputs into those that documents start from, each with the other inputs that it needs. */
import path from 'node:path';
import { groupBy, remember } from '../common/collections.js';
import { Diagnostics } from '../common/diagnostics.js';
import { Catalog } from './catalog.js';
import { namespacesIn, referencesIn } from './download/references.js';
import { findInputs, type InputOptions } from './inputs.js';
import { identityOf } from './locations.js';
import { readXmlFile, type XmlNode } from './xml-file.js';

export interface Entry {
  /** For its folder. */
  name: string;
  /** Its own file, and the inputs that it imports by namespace alone. */
  inputs: string[];
}

interface Link {
  to: string;
  isImport: boolean;
  /** Whether it is the one input of a namespace for which no location leads to a file. */
  isByNamespace: boolean;
}

const baseName = (location: string): string => location.replace(/.*[\\/]/, '').toLowerCase();

class Graph {
  private readonly files: string[];
  private readonly catalog: Catalog;
  private readonly roots = new Map<string, { root: XmlNode | undefined }>();
  private readonly links = new Map<string, Link[]>();

  constructor(files: string[], catalog: Catalog) {
    this.files = files;
    this.catalog = catalog;
  }

  /** What is wrong with a file is reported when its entry is compiled. */
  rootOf(file: string): XmlNode | undefined {
    return remember(this.roots, file, () => ({ root: readXmlFile(file, new Diagnostics()) })).root;
  }

  /** The links of a file and of all that it leads to. */
  linksFrom(start: string): Link[] {
    const reached = new Set([start]);
    for (const file of reached) for (const { to } of this.linksOf(file)) reached.add(to);
    return [...reached].flatMap((file) => this.linksOf(file));
  }

  private linksOf(file: string): Link[] {
    return remember(this.links, file, () => {
      const root = this.rootOf(file);
      const own = root ? namespacesIn(root) : [];
      return (root ? referencesIn(root) : []).flatMap(({ location, namespace }) => {
        const isImport = namespace !== undefined;
        const located = this.catalog.locate(location, namespace, file);
        if (located !== undefined) return [{ to: identityOf(located), isImport, isByNamespace: false }];
        const meant = this.files.filter((other) => {
          const otherRoot = this.rootOf(other);
          if (other === file || otherRoot === undefined) return false;
          return isImport
            ? !own.includes(namespace) && namespacesIn(otherRoot).includes(namespace)
            : baseName(other) === baseName(location);
        });
        return meant.map((to) => ({ to, isImport, isByNamespace: isImport && meant.length === 1 }));
      });
    });
  }
}

/** A file's name, led by as many of its folders as tell it from its namesakes. */
function namesOf(files: string[], reserved: string): string[] {
  const stepsOf = (file: string): string[] =>
    [...path.dirname(file).split(path.sep), path.parse(file).name].map((step) =>
      step.replace(/[^\p{L}\p{N}_.-]+/gu, '-').replace(/^\.+|\.+$/g, ''),
    );
  const names = new Map<string, string>();
  for (const namesakes of groupBy(files, (file) => stepsOf(file).at(-1)!.toLowerCase()).values()) {
    const paths = namesakes.map(stepsOf);
    const isShared = (step: string): boolean => paths.every((other) => other.slice(0, -1).includes(step));
    for (const [i, steps] of paths.entries())
      names.set(
        namesakes[i]!,
        [...steps.slice(0, -1).filter((step) => !isShared(step)), steps.at(-1) || 'schema'].join('-'),
      );
  }
  const taken = new Set([reserved]);
  return files.map((file) => {
    let name = names.get(file)!;
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${names.get(file)!}-${count}`;
    taken.add(name.toLowerCase());
    return name;
  });
}

/**
 * An entry is an input that no other leads to, or one that is named itself, has elements and is not part of another.
 * `reserved` is a name that none may have.
 */
export function findEntries({ inputs, catalog }: InputOptions, reserved: string, diagnostics: Diagnostics): Entry[] {
  const found = findInputs(inputs, diagnostics);
  for (const input of found.filter(({ kind }) => kind !== 'schema' && kind !== 'wsdl'))
    diagnostics.error(input.path, 'Only schemas and WSDLs can be split', 'Generate this file apart.');
  diagnostics.throwIfFailed();
  const paths = new Map(found.map((input) => [identityOf(input.path), input.path]));
  const files = [...paths.keys()];
  const graph = new Graph(files, new Catalog([catalog ?? []].flat(), new Diagnostics()));
  const links = new Map(files.map((file) => [file, graph.linksFrom(file)]));
  const reach = new Map([...links].map(([file, own]) => [file, new Set(own.map(({ to }) => to))]));
  const included = new Set([...links.values()].flat().flatMap(({ to, isImport }) => (isImport ? [] : [to])));
  const named = new Set(inputs.map((input) => identityOf(path.resolve(input))));
  const hasElements = (file: string): boolean =>
    graph.rootOf(file)?.children.some(({ local }) => local === 'element') === true;
  const namespaceOf = (file: string): string | undefined => graph.rootOf(file)?.attributes.get('targetNamespace');

  const entries = files.filter((file, i) => {
    if (named.has(file) && !included.has(file) && hasElements(file)) return true;
    const leaders = files.filter((other) => other !== file && reach.get(other)!.has(file));
    if (leaders.some((other) => !reach.get(file)!.has(other))) return false;
    // Of files that lead to each other, one stands for each namespace that has elements.
    const rivals = leaders.filter((other) => !hasElements(file) || namespaceOf(other) === namespaceOf(file));
    return !rivals.some((other) =>
      hasElements(other) === hasElements(file) ? files.indexOf(other) < i : hasElements(other),
    );
  });
  const names = namesOf(
    entries.map((file) => paths.get(file)!),
    reserved,
  );
  return entries.map((file, i) => {
    const needed = links.get(file)!.flatMap(({ to, isByNamespace }) => (isByNamespace ? [to] : []));
    return { name: names[i]!, inputs: [file, ...needed].map((one) => paths.get(one)!) };
  });
}

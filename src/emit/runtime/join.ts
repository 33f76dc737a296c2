/** Joins the modules of templates/ into one file, and one more for each optional part. */
import { groupBy, sortedBy } from '../../common/collections.js';
import { MODULE_MARK } from '../generated-file.js';
import { bodyOf, parseModule, type Link, type Module } from './module.js';

/** Folders of the runtime that only some output needs. */
const OPTIONAL_PARTS = /^(?:soap|code-first|json|node|xpath)\//;

/** What has words in common stands together: the scanner beside the reader, and markup beside the writer. */
const LAYERS = ['xml/encode', 'values/', 'content/', 'xml/scanner', 'read/reader', 'write/writer', 'write/'];

/** The folder of the module's part, with its slash, or `''` for the main part. */
function partOf(name: string): string {
  return OPTIONAL_PARTS.exec(name)?.[0] ?? '';
}

/** Each comes after those that it loads. Layer by layer, the runtime reads in order, and compresses better. */
function inLoadOrder(index: Module, modules: Module[]): Module[] {
  const waiting = new Map(modules.map((module) => [module.name, module]));
  const load = (name: string): Module[] => {
    const module = waiting.get(name);
    if (module === undefined) return [];
    waiting.delete(name);
    return [...module.links.flatMap(({ target, loads }) => (loads ? load(target) : [])), module];
  };
  const inLayers = LAYERS.flatMap((layer) => modules.filter(({ name }) => name.startsWith(layer)));
  return [...inLayers, index, ...modules].flatMap(({ name }) => load(name)).filter((module) => module !== index);
}

function checkNames(modules: Module[], imported: Iterable<string>): void {
  const owners = new Map([...imported].map((name) => [name, 'the main part']));
  for (const module of modules) {
    for (const name of module.declared) {
      if (owners.has(name))
        throw new Error(`Rename "${name}" in templates/${module.name}: ${owners.get(name)} has it, in the same scope`);
      owners.set(name, `templates/${module.name}`);
    }
  }
}

function joinPart(part: string, modules: Module[], all: Module[]): string {
  const index = modules.find(({ name }) => name === `${part}index.ts`)!;
  const linksOf = (from: Module[]): Link[] => from.flatMap(({ links }) => links);
  const namesOf = ({ target, names }: Link): string[] =>
    names?.map(({ name }) => name) ?? [...(all.find(({ name }) => name === target)?.declared ?? [])];
  const isInward = ({ target }: Link): boolean => partOf(target) === part;

  const fromMain = linksOf(modules).flatMap((link) => (isInward(link) ? [] : link.names!));
  const imported = groupBy(fromMain, ({ name }) => name);
  checkNames(modules, imported.keys());
  const imports = sortedBy(imported, ([name]) => name).map(
    ([name, uses]) => `  ${uses.every(({ isType }) => isType) ? 'type ' : ''}${name},\n`,
  );

  // What no other module imports stays exported, or it might count as unused.
  const internal = new Set(linksOf(modules).flatMap(namesOf));
  const outside = [index, ...all.filter(({ name }) => partOf(name) !== part)];
  for (const name of linksOf(outside).filter(isInward).flatMap(namesOf)) internal.delete(name);

  return `${[
    bodyOf(index, internal),
    ...(imports.length > 0 ? [`import {\n${imports.join('')}} from '../index.js';`] : []),
    ...inLoadOrder(index, modules).map(
      (module) => `${MODULE_MARK}${module.name.slice(0, -'.ts'.length)} ----\n\n${bodyOf(module, internal)}`,
    ),
  ].join('\n\n')}\n`;
}

/** Both are text by path in the runtime's folder. Each part becomes its index.ts. */
export function joinTemplates(templates: [string, string][]): [string, string][] {
  const all = templates.map(([name, text]) => parseModule(name, text));
  const parts = groupBy(all, ({ name }) => partOf(name));
  return [...parts].map(([part, modules]) => [`${part}index.ts`, joinPart(part, modules, all)]);
}

/** Finds out how the project around an output folder compiles and runs TypeScript. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { parse } from 'jsonc-parser';
import { foldersUpFrom } from '../common/paths.js';

export interface CompilerOptions {
  target?: unknown;
  module?: unknown;
  moduleResolution?: unknown;
  noEmit?: unknown;
  allowImportingTsExtensions?: unknown;
  rewriteRelativeImportExtensions?: unknown;
}

export interface Project {
  /** Whether Node takes its .js files for ES modules. Undefined where there is no package.json. */
  isModule: boolean | undefined;
  /** The nearest tsconfig.json and its variants, such as tsconfig.build.json, less those that only list others. */
  configs: { name: string; options: CompilerOptions }[];
  /** The name of Deno's configuration, where that is the nearest of any kind. */
  deno: string | undefined;
  scripts: string;
  /** The packages that it or its workspace depends on, and the tools that have a configuration file in either. */
  tools: Set<string>;
  /** Whether Jest is told to look for `./a.js` in `./a.ts`. */
  hasJestMapping: boolean;
}

type Json = Record<string, unknown>;

const JEST_MAPPING = /\\\.[^'"]*js[^'"]*\$['"]\s*:\s*\[?\s*['"]\$1|\bresolver\b/;

function readText(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

/** These files belong to other tools, which will report any fault in them. */
function readJson(file: string): Json {
  return { ...(parse(readText(file).trimStart()) as Json | undefined) };
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

function resolveBase(specifier: string, from: string): string[] {
  for (const suffix of ['.json', '/tsconfig.json', '']) {
    try {
      return [createRequire(from).resolve(specifier + suffix)];
    } catch {
      // The next spelling may be the one.
    }
  }
  return [];
}

function compilerOptionsOf(file: string, extending: string[] = []): CompilerOptions {
  if (extending.includes(file)) return {};
  const config = readJson(file);
  const bases = [config.extends].flat().flatMap((base) => (typeof base === 'string' ? resolveBase(base, file) : []));
  const inherited = bases.map((base) => compilerOptionsOf(base, [...extending, file]));
  return Object.assign({}, ...inherited, config.compilerOptions) as CompilerOptions;
}

function configsIn(folder: string): Project['configs'] {
  const onlyListsOthers = ({ files, include }: Json): boolean => Array.isArray(files) && !files.length && !include;
  return namesIn(folder)
    .filter((name) => /^tsconfig\.(?!base\.)(?:.+\.)?json$/.test(name))
    .filter((name) => !onlyListsOthers(readJson(path.join(folder, name))))
    .sort((a, b) => a.length - b.length)
    .map((name) => ({ name, options: compilerOptionsOf(path.join(folder, name)) }));
}

function isWorkspace(folder: string): boolean {
  return (
    'workspaces' in readJson(path.join(folder, 'package.json')) || existsSync(path.join(folder, 'pnpm-workspace.yaml'))
  );
}

function toolsIn(folder: string): { names: string[]; jestSettings: string } {
  const { dependencies, devDependencies, jest } = readJson(path.join(folder, 'package.json'));
  const toolFiles = namesIn(folder).filter((name) => /^(?:[a-z]+\.config\.\w+|deno\.jsonc?)$/.test(name));
  const jestFiles = toolFiles.filter((name) => name.startsWith('jest.'));
  return {
    names: [
      ...Object.keys({ ...(dependencies as Json), ...(devDependencies as Json) }),
      ...toolFiles.map((name) => name.split('.')[0]!),
      ...(jest ? ['jest'] : []),
    ],
    jestSettings: [JSON.stringify(jest), ...jestFiles.map((name) => readText(path.join(folder, name)))].join('\n'),
  };
}

export function projectAround(outDir: string): Project {
  const folders = foldersUpFrom(outDir);
  const depthOf = (name: string): number => {
    const depth = folders.findIndex((folder) => existsSync(path.join(folder, name)));
    return depth < 0 ? Infinity : depth;
  };
  const [packageDepth, configDepth] = [depthOf('package.json'), depthOf('tsconfig.json')];
  const [root, configFolder] = [folders[packageDepth], folders[configDepth]];
  const manifest = root === undefined ? {} : readJson(path.join(root, 'package.json'));
  const tools = [root ?? configFolder, folders.find(isWorkspace)].flatMap((folder) => (folder ? toolsIn(folder) : []));
  return {
    isModule: root === undefined ? undefined : manifest.type === 'module',
    configs: configFolder === undefined ? [] : configsIn(configFolder),
    deno: ['deno.json', 'deno.jsonc'].find((name) => depthOf(name) < configDepth && depthOf(name) <= packageDepth),
    scripts: Object.values({ ...(manifest.scripts as Json) }).join('\n'),
    tools: new Set(tools.flatMap(({ names }) => names)),
    hasJestMapping: tools.some(({ jestSettings }) => JEST_MAPPING.test(jestSettings)),
  };
}

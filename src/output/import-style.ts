/**
 * Chooses how relative imports end. `.js` suits tsc and most bundlers, and is all that Node takes in compiled ES
 * modules, so another ending is chosen only where the project shows that it is safe.
 */
import type { OutputOptions } from './options.js';
import type { CompilerOptions, Project } from './project.js';

export interface ImportChoice {
  importExtension: NonNullable<OutputOptions['importExtension']>;
  /** Lines for the summary: what was chosen and why, and any setting that the project still needs. */
  explanation: string[];
}

/** These do not look for `./a.js` in `./a.ts`. */
const JEST = ['jest', 'ts-jest', '@swc/jest', 'babel-jest'];
const LITERAL_BUNDLERS = ['next', 'webpack', 'react-scripts', 'react-native'];
const RUNS_TYPESCRIPT = ['typescript', 'tsx', 'ts-node', 'vite', 'vitest', 'esbuild', '@types/bun', '@swc/core'];

const STRIPS_TYPES =
  /(?<![\w-])node(?: +--env-file +\S+| +--(?!import|loader|require|experimental-loader)[^\s]+)* +[^\s-]\S*\.m?ts\b/;

const ENDINGS = { js: 'end in .js', ts: 'end in .ts', none: 'have no extension' };

function chosen(importExtension: ImportChoice['importExtension'], reason: string, ...more: string[]): ImportChoice {
  const explanation = [`Imports ${ENDINGS[importExtension]}, since ${reason}. --import-extension changes that.`];
  return { importExtension, explanation: [...explanation, ...more] };
}

function is(setting: unknown, pattern: RegExp): boolean {
  return typeof setting === 'string' && pattern.test(setting.toLowerCase());
}

function allowsTs(options: CompilerOptions): boolean {
  return options.allowImportingTsExtensions === true || options.rewriteRelativeImportExtensions === true;
}

/** What Jest, ts-node, Node and Deno need where imports have to end in `.js`. */
function settingsNeeded({ tools, hasJestMapping, isModule, scripts }: Project): string[] {
  const jest = String.raw`Jest needs this setting to follow them: moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' }`;
  const tsNode = isModule
    ? 'ts-node needs to be started as "node --loader ts-node/esm" to follow them.'
    : 'ts-node needs this in tsconfig.json to follow them: "ts-node": { "experimentalResolver": true }';
  const needsMapping = JEST.some((tool) => tools.has(tool)) && !hasJestMapping;
  const node =
    'For Node to run the output as it is, set "rewriteRelativeImportExtensions" in tsconfig.json and generate again.';
  const deno = 'For Deno to run the output as it is, use --import-extension ts.';
  return [
    needsMapping && jest,
    tools.has('ts-node') && tsNode,
    STRIPS_TYPES.test(scripts) && node,
    tools.has('deno') && deno,
  ].filter((line) => line !== false);
}

function withoutConfig(project: Project, literalTool: string | undefined): ImportChoice {
  const { isModule, scripts, tools } = project;
  if (STRIPS_TYPES.test(scripts)) return chosen('ts', 'a script in package.json has Node run TypeScript');
  if (literalTool !== undefined && !isModule) return chosen('none', `the project uses ${literalTool}`);
  const hasTypeScript = [...RUNS_TYPESCRIPT, '@babel/preset-typescript'].some((tool) => tools.has(tool));
  const flags = isModule === false ? '--emit js --module cjs' : '--emit js';
  const offer = `No TypeScript was found here. ${flags} writes JavaScript; for Node 22 or Deno to run the output as it is, use --import-extension ts.`;
  return chosen('js', 'there is no tsconfig.json', ...(hasTypeScript ? settingsNeeded(project) : [offer]));
}

function chooseEnding(project: Project): ImportChoice {
  const { isModule, configs, deno, tools, hasJestMapping } = project;
  if (deno !== undefined) return chosen('ts', `there is a ${deno}`);
  const literalTools = [...LITERAL_BUNDLERS, 'ts-node', ...(hasJestMapping ? [] : JEST)];
  const literalTool = literalTools.find((tool) => tools.has(tool));
  const name = configs[0]?.name;
  if (name === undefined) return withoutConfig(project, literalTool);

  const all = (test: (options: CompilerOptions) => boolean): boolean => configs.every(({ options }) => test(options));
  const isCommonJs = ({ module }: CompilerOptions): boolean =>
    is(module, /^commonjs$/) || (is(module, /^node/) && !isModule);
  // Jest and ts-node compile to CommonJS where "module" is not set.
  const mayBeCommonJs = (options: CompilerOptions): boolean =>
    isCommonJs(options) || (!isModule && options.module === undefined);
  const isBundled = ({ module, moduleResolution, noEmit }: CompilerOptions): boolean =>
    !is(module, /^node/) && (noEmit === true || (!isModule && is(moduleResolution, /^bundler$/)));
  const isTestedAsCommonJs = configs.length === 1 && !isModule && JEST.includes(literalTool ?? '');

  if (all(allowsTs)) return chosen('ts', `${name} allows that`);
  if (all(isCommonJs)) return chosen('none', `${name} compiles to CommonJS`);
  if (
    literalTool !== undefined &&
    (isTestedAsCommonJs || all((options) => mayBeCommonJs(options) || isBundled(options)))
  )
    return chosen('none', `the project uses ${literalTool}`);
  const other = configs.find(({ options }) => !isCommonJs(options))!;
  return chosen('js', `that suits the modules of ${other.name}`, ...settingsNeeded(project));
}

export function chooseImportStyle(project: Project): ImportChoice {
  const { importExtension, explanation } = chooseEnding(project);
  const old = project.configs.find(({ options }) => is(options.target, /^es[35]$/));
  const target = old
    ? [`The output does not compile for the "target" in ${old.name}. Set that to ES2017 or later.`]
    : [];
  return { importExtension, explanation: [...explanation, ...target] };
}

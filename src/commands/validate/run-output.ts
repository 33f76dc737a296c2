/** Runs generated code from memory, on the package's own built runtime. */
import path from 'node:path';
import { compileFunction } from 'node:vm';
import { ts } from 'ts-morph';
import * as runtime from '../../../templates/index.js';
import * as xpathRuntime from '../../../templates/xpath/index.js';
import type { Files } from '../../emit/emit.js';
import { RUNTIME_INDEX } from '../../emit/generated-file.js';
import { XPATH_RUNTIME } from '../../emit/xpath/module.js';

type Exports = Record<string, unknown>;

const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS };

/**
 * The exports of one module, named with no extension. Only what it imports is transpiled. `replacements`
 * stand in for exports of the runtime.
 */
export function runOutput(files: Files, entry: string, replacements: Exports = {}): Exports {
  const loaded = new Map<string, Exports>([
    [RUNTIME_INDEX, { ...runtime, ...replacements, __esModule: true }],
    [XPATH_RUNTIME, { ...xpathRuntime, __esModule: true }],
  ]);
  const load = (name: string): Exports => {
    const known = loaded.get(name);
    if (known !== undefined) return known;
    const exports: Exports = {};
    // Modules import one another, so the exports are known before the module runs.
    loaded.set(name, exports);
    const { outputText } = ts.transpileModule(files.get(`${name}.ts`)!, { compilerOptions });
    const run = compileFunction(outputText, ['exports', 'require'], { filename: `${name}.js` }) as (
      exports: Exports,
      require: (specifier: string) => Exports,
    ) => void;
    run(exports, (specifier) => load(path.posix.join(path.posix.dirname(name), specifier.replace(/\.js$/, ''))));
    return exports;
  };
  return load(entry);
}

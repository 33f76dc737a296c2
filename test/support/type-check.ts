import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

const STRICTEST = {
  target: 'es2022',
  module: 'nodenext',
  lib: ['es2022', 'dom'],
  types: [],
  noEmit: true,
  strict: true,
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
  noImplicitOverride: true,
  noImplicitReturns: true,
  noPropertyAccessFromIndexSignature: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  noFallthroughCasesInSwitch: true,
  verbatimModuleSyntax: true,
  erasableSyntaxOnly: true,
  skipLibCheck: true,
};

const libraries = new Map();
/** The whole text of each runtime that has passed. It imports nothing else, so it would pass again. */
const soundRuntimes = new Set();

function createProgram(ts, cwd, files) {
  const { options } = ts.convertCompilerOptionsFromJson(STRICTEST, cwd);
  const host = { ...ts.createCompilerHost(options), getCurrentDirectory: () => cwd };
  const { getSourceFile } = host;
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  host.getSourceFile = (name, ...rest) => {
    if (!name.startsWith(host.getDefaultLibLocation())) return getSourceFile(name, ...rest);
    if (!libraries.has(name)) libraries.set(name, getSourceFile(name, ...rest));
    return libraries.get(name);
  };
  return { host, program: ts.createProgram(files, options, host) };
}

/** The lines that tsc would print about an output's index.ts, and about `usage`, a module in the folder above it. */
export async function typeErrors(outDir, usage = '') {
  const ts = createRequire(import.meta.url)('typescript');
  const cwd = path.dirname(outDir);
  const usagePath = path.join(cwd, 'usage.ts');
  writeFileSync(usagePath, `${usage}\nexport {};`);
  const { host, program } = createProgram(ts, cwd, [usagePath, path.join(outDir, 'index.ts')]);

  const files = program.getSourceFiles();
  const runtime = files.filter(({ fileName }) => path.relative(outDir, fileName).split(path.sep)[0] === 'runtime');
  const check = (file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  const key = runtime
    .map(({ text }) => text)
    .sort()
    .join();
  const inRuntime = soundRuntimes.has(key) ? [] : runtime.flatMap(check);
  if (inRuntime.length === 0) soundRuntimes.add(key);
  const found = [
    ...program.getOptionsDiagnostics(),
    ...program.getGlobalDiagnostics(),
    ...inRuntime,
    ...files.filter((file) => !runtime.includes(file)).flatMap(check),
  ];
  return ts.formatDiagnostics(ts.sortAndDeduplicateDiagnostics(found), host).split(/\r?\n/).filter(Boolean);
}

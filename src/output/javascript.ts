import path from 'node:path';
import { Project, ts } from 'ts-morph';
import { sortedBy } from '../common/collections.js';
import type { Files } from '../emit/emit.js';
import { GENERATED_MARK, HEADER } from '../emit/generated-file.js';
import { RUNTIME_PACKAGE } from './imports.js';

export interface JavaScriptStyle {
  module: 'esm' | 'cjs';
  extension: '.js' | '.mjs' | '.cjs';
}

const PACKAGE = '/package/';

/** The compiler drops a comment with the import below it, and puts "use strict" first, so the header is set anew. */
function withoutHeader(text: string): string {
  return text.startsWith(HEADER) ? text.slice(HEADER.length) : text.replace(`${GENERATED_MARK}\n`, '');
}

/**
 * Compiles the TypeScript among the files to JavaScript and declarations. Imports must already end in the extension.
 * `runtime` holds what `xsd-ts/runtime` stands for, which is needed to infer types and is not emitted.
 */
export function toJavaScript(files: Files, runtime: Files, { module, extension }: JavaScriptStyle): Files {
  const project = new Project({
    useInMemoryFileSystem: true,
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      lib: ['lib.es2023.d.ts'],
      module: module === 'cjs' ? ts.ModuleKind.CommonJS : ts.ModuleKind.ES2022,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      paths: {
        [RUNTIME_PACKAGE]: [`${PACKAGE}runtime/index.ts`],
        [`${RUNTIME_PACKAGE}/*`]: [`${PACKAGE}runtime/*/index.ts`],
      },
      strict: true,
      declaration: true,
      noCheck: true,
      newLine: ts.NewLineKind.LineFeed,
    },
  });
  // A shared runtime may lie above the output, whose folder must be deep enough for that.
  const output = `/${'(output)/'.repeat(1 + Math.max(...[...files.keys()].map((name) => name.split('../').length)))}`;
  for (const [name, text] of runtime) project.createSourceFile(PACKAGE + name, text);
  const result: Files = new Map([...files].filter(([name]) => !name.endsWith('.ts')));
  const sources = [...files]
    .filter(([name]) => !result.has(name))
    .map(([name, text]) =>
      project.createSourceFile(
        path.posix.join(output, name.replace(/\.ts$/, extension.replace('js', 'ts'))),
        withoutHeader(text),
      ),
    );
  for (const source of sources) {
    const emitted = project.emitToMemory({ targetSourceFile: source });
    if (emitted.getEmitSkipped()) {
      const reasons = project.formatDiagnosticsWithColorAndContext(emitted.getDiagnostics());
      throw new Error(`Generated code did not compile to JavaScript:\n${reasons}`);
    }
    for (const { filePath, text } of emitted.getFiles())
      result.set(path.posix.relative(output, filePath), HEADER + text);
  }
  return new Map(sortedBy(result, ([name]) => name));
}

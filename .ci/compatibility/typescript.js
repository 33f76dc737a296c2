/** Every style of output, and the package's own types, pass each supported compiler under each of `SETTINGS`. */
import { cpSync, existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { consumer, ORDER_SCHEMA, projectWith, run, SAMPLES, writeFiles, xsdTs } from './support.js';

const CONFIG = 'xsd-ts.config.json';
const VERSIONS = ['5.0', '6', '7'];
const STRICTER = { noUncheckedIndexedAccess: true, exactOptionalPropertyTypes: true };
const SETTINGS = {
  nodenext: { ...STRICTER, module: 'nodenext', moduleResolution: 'nodenext' },
  bundler: { ...STRICTER, module: 'esnext', moduleResolution: 'bundler' },
  loose: { module: 'esnext', moduleResolution: 'bundler', strict: false, target: 'es2017', lib: ['es2017', 'dom'] },
};

const COMPILER_OPTIONS = {
  target: 'es2022',
  lib: ['es2022', 'dom'],
  types: [],
  noEmit: true,
  strict: true,
  noPropertyAccessFromIndexSignature: true,
  noImplicitOverride: true,
  noUnusedLocals: true,
  verbatimModuleSyntax: true,
  allowImportingTsExtensions: true,
};

/** By folder: the options, and how an import names the index. */
const STYLES = {
  plain: [{ json: true }, 'index.js'],
  interfaces: [{ interfaces: true, runtime: 'package' }, 'index.js'],
  'ts-extension': [{ importExtension: 'ts' }, 'index.ts'],
  'no-extension': [{ importExtension: 'none' }, 'index'],
  esm: [{ emit: 'js' }, 'index.js'],
  'esm-package': [{ emit: 'js', runtime: 'package' }, 'index.js'],
  cjs: [{ emit: 'js', module: 'cjs' }, 'index.cjs'],
};

const usageOf = (entry) => `
import { parsePurchaseOrder, serializePurchaseOrder } from './${entry}';
const order = parsePurchaseOrder('');
export const text: string = serializePurchaseOrder(order);
export const bytes: Uint8Array = serializePurchaseOrder(order, { encoding: 'UTF-16' });
// @ts-expect-error A quantity is a number, so the types have not decayed to any.
order.items.item[0]!.quantity = 'one';
`;

const API_USAGE = `
import { generate, GenerateError, type GenerateResult } from 'xsd-ts';
export const result: Promise<GenerateResult> = generate({ inputs: ['a.xsd'], emit: 'js' });
export const line = (error: GenerateError): number | undefined => error.diagnostics[0]?.line;
`;

function generateAll(folder) {
  const targets = Object.entries(STYLES).map(([outDir, [style]]) => ({ inputs: [ORDER_SCHEMA], outDir, ...style }));
  writeFiles(folder, { [CONFIG]: { format: false, targets }, 'use-api.ts': API_USAGE });
  xsdTs(folder);
  for (const [name, [, entry]] of Object.entries(STYLES))
    writeFiles(folder, { [`use-${name}.ts`]: usageOf(`${name}/${entry}`) });
  // The samples bring in the optional parts of the runtime.
  for (const name of readdirSync(SAMPLES).filter((name) => existsSync(path.join(SAMPLES, name, CONFIG)))) {
    const copy = path.join(folder, 'samples', name);
    cpSync(path.join(SAMPLES, name), copy, { recursive: true, filter: (file) => path.basename(file) !== 'generated' });
    xsdTs(copy, '--runtime', 'copy', '--no-format');
  }
}

export function checkTypeScript() {
  const folder = path.join(consumer(), 'typescript');
  generateAll(folder);
  const compilers = projectWith(...VERSIONS.map((version) => `tsc-${version}@npm:typescript@${version}`));
  const failures = [];
  for (const [name, settings] of Object.entries(SETTINGS)) {
    writeFiles(folder, {
      'tsconfig.json': {
        compilerOptions: { ...COMPILER_OPTIONS, ...settings },
        include: ['use-*.ts', 'plain/*.ts', 'interfaces/*.ts', 'samples/**/generated/**/index.ts'],
        // Node itself cannot load an import that has no extension, and that sample's own model has a bigint literal.
        exclude: { nodenext: ['use-no-extension.ts'], loose: ['samples/code-first'] }[name] ?? [],
      },
    });
    for (const version of VERSIONS) {
      try {
        run(folder, 'node', path.join(compilers, `node_modules/tsc-${version}/bin/tsc`), '--pretty', 'false');
      } catch (error) {
        failures.push(`TypeScript ${version}, ${name}: ${error.message}`);
      }
    }
  }
  if (failures.length > 0) throw new Error(failures.join('\n'));
}

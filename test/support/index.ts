import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { generate } from '../../src/index.js';

export { runCli } from './cli.js';
export { typeErrors } from './type-check.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

/** A new folder with these files in it, by relative path. It is removed after the run. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(path.join(process.env.XSD_TS_SCRATCH, 'case-'));
  for (const [name, content] of Object.entries({ 'package.json': '{ "type": "module" }', ...files })) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

export function schema(body, attributes = '') {
  return `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>${body}</xs:schema>`;
}

/** Bundles a module and runs it. */
export function loadModule(file) {
  const { outputFiles } = buildSync({
    entryPoints: [file],
    bundle: true,
    write: false,
    format: 'cjs',
    platform: 'neutral',
    target: 'es2022',
  });
  const module = { exports: {} };
  new Function('module', 'exports', `'use strict';${outputFiles[0].text}`)(module, module.exports);
  return module.exports;
}

/**
 * Generates from one schema's text, or from files of which the first is the input, and loads the output.
 * The result is what index.ts exports, with `outDir` and `warnings` beside it.
 */
export async function compile(source, options = {}) {
  const files = typeof source === 'string' ? { 'schema.xsd': source } : source;
  const folder = folderWith(files);
  const outDir = path.join(folder, 'generated');
  const inputs = (options.inputs ?? [Object.keys(files)[0]]).map((name) => path.resolve(folder, name));
  const catalog = options.catalog && path.join(folder, options.catalog);
  const { warnings } = await generate({ format: false, ...options, inputs, catalog, outDir });
  return { ...loadModule(path.join(outDir, 'index.ts')), outDir, warnings };
}

/** Runs a script under Node. It does not block, so a server in the test can answer it. */
export function runNode(args, { cwd = ROOT, env = {} } = {}) {
  return new Promise((resolve) => {
    execFile(
      process.execPath,
      args,
      { cwd, env: { ...process.env, ...env }, maxBuffer: 1 << 28 },
      (error, stdout, stderr) => resolve({ status: error ? error.code : 0, stdout, stderr }),
    );
  });
}

/** The error that a call throws. */
export function errorOf(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}

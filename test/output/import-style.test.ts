import path from 'node:path';
import { expect, test } from 'vitest';
import { chooseImportStyle } from '../../src/output/import-style.js';
import { projectAround } from '../../src/output/project.js';
import { folderWith, runCli, schema } from '../support/index.js';

const ESM = { type: 'module' };
const uses = (tool) => ({ devDependencies: { [tool]: '*' } });
const config = (compilerOptions, more = {}) => ({ compilerOptions, ...more });
const tsconfig = (compilerOptions) => ({ 'tsconfig.json': config(compilerOptions) });
const MAPPED = { jest: { moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' } } };

function projectWith(manifest, files) {
  const entries = Object.entries({ 'package.json': manifest, ...files });
  return folderWith(
    Object.fromEntries(entries.map(([name, text]) => [name, typeof text === 'string' ? text : JSON.stringify(text)])),
  );
}

test.each([
  ['js', '--emit js writes', ESM, {}],
  ['js', '--emit js --module cjs', {}, {}],
  ['js', 'modules of tsconfig.json', ESM, tsconfig({ module: 'NodeNext' })],
  ['js', 'modules of tsconfig.json', ESM, tsconfig({ module: 'esnext', moduleResolution: 'bundler' })],
  ['js', 'modules of tsconfig.json', {}, { 'tsconfig.json': '[not json' }],
  ['js', 'moduleNameMapper', { ...ESM, ...uses('jest') }, tsconfig({ module: 'nodenext' })],
  ['js', 'ts-node/esm', { ...ESM, ...uses('ts-node') }, tsconfig({ module: 'nodenext' })],
  ['js', /changes that\.$/, MAPPED, tsconfig({ module: 'esnext' })],
  [
    'js',
    'tsconfig.esm.json',
    {},
    { ...tsconfig({ module: 'commonjs' }), 'tsconfig.esm.json': config({ module: 'es6' }) },
  ],
  ['js', 'no tsconfig.json', { ...ESM, scripts: { start: 'node --import=tsx main.ts' } }, {}],
  ['none', 'CommonJS', {}, tsconfig({ module: 'nodenext' })],
  ['none', 'CommonJS', {}, { 'tsconfig.json': '{ "extends": "./b", } // b', 'b.json': config({ module: 'CommonJS' }) }],
  ['none', 'jest', {}, { 'jest.config.js': '' }],
  ['none', 'ts-jest', uses('ts-jest'), tsconfig({ module: 'esnext' })],
  ['none', 'next', { ...ESM, ...uses('next') }, tsconfig({ module: 'esnext', noEmit: true })],
  ['none', 'ES2017', {}, tsconfig({ module: 'commonjs', target: 'ES5' })],
  ['js', 'For Deno', ESM, { ...tsconfig({ module: 'nodenext' }), 'deno.json': {} }],
  ['none', 'ts-jest', { ...uses('ts-jest'), workspaces: ['src'] }, { 'src/package.json': {} }],
  ['js', /changes that\.$/, uses('tsx'), { 'pnpm-workspace.yaml': '', 'src/package.json': {} }],
  ['js', 'No TypeScript', uses('ts-jest'), { 'src/package.json': {} }],
  ['ts', 'a script', { ...ESM, scripts: { start: 'node --env-file .env main.ts' } }, {}],
  ['ts', 'deno.jsonc', {}, { 'deno.jsonc': '{}' }],
  ['ts', 'a script', { ...ESM, scripts: { start: 'node --watch src/main.ts' } }, {}],
  ['ts', 'tsconfig.json allows', ESM, tsconfig({ module: 'nodenext', rewriteRelativeImportExtensions: true })],
  [
    'ts',
    'tsconfig.app.json allows',
    ESM,
    { 'tsconfig.json': { files: [] }, 'tsconfig.app.json': config({ allowImportingTsExtensions: true }) },
  ],
])('the import extension is %s, and the summary has "%s"', (extension, reason, manifest, files) => {
  const choice = chooseImportStyle(projectAround(path.join(projectWith(manifest, files), 'src/generated')));
  expect(choice.importExtension).toBe(extension);
  expect(choice.explanation.join('\n')).toMatch(reason);
});

test('the command line follows the project unless a flag says otherwise', async () => {
  const cwd = projectWith({}, { ...tsconfig({ module: 'commonjs' }), 'a.xsd': schema('<xs:element name="a"/>') });
  const summary = async (...flags) =>
    (await runCli(['a.xsd', '--no-format', '--types-only', ...flags], { cwd })).stdout;
  expect(await summary()).toContain('Imports have no extension');
  expect(await summary('--check')).toMatch(/^\S+ is up to date .*\n$/);
  expect(await summary('--import-extension', 'js')).toMatch(/^Wrote (?![^]*Imports)/);
});

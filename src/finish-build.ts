/** The build's step after tsc: joins the runtime, and compiles it for those who `require` it. */
import { cpSync, writeFileSync } from 'node:fs';
import { ts } from 'ts-morph';
import { JOINED_FILE, joinRuntime, readTemplates } from './emit/runtime/files.js';
import { joinTemplates } from './emit/runtime/join.js';

const COMMON_JS = new URL('../commonjs/', import.meta.url);

writeFileSync(JOINED_FILE, JSON.stringify(joinRuntime()));

// The same declarations serve, under a package.json that gives their format.
cpSync(new URL('../templates/', import.meta.url), COMMON_JS, {
  recursive: true,
  filter: (file) => !file.endsWith('.js'),
});
writeFileSync(new URL('package.json', COMMON_JS), '{ "type": "commonjs" }\n');
const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS, removeComments: true };
for (const [name, text] of joinTemplates(readTemplates()))
  writeFileSync(new URL(name.replace(/ts$/, 'js'), COMMON_JS), ts.transpile(text, compilerOptions));

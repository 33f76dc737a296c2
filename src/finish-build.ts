/** The build's step after tsc: joins the runtime, and compiles it for those who `require` it. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { JOINED_FILE, joinRuntime } from './emit/runtime/files.js';
import { toJavaScript } from './output/javascript.js';

const joined = joinRuntime();
writeFileSync(JOINED_FILE, JSON.stringify(joined));

const commonJs = toJavaScript(new Map(joined.files), new Map(), { module: 'cjs', extension: '.js' });
for (const [name, text] of commonJs.set('package.json', '{ "type": "commonjs" }\n')) {
  const file = new URL(`../commonjs/${name}`, import.meta.url);
  mkdirSync(new URL('.', file), { recursive: true });
  writeFileSync(file, text);
}

/** Joins an outline with the script and the style in viewer/ into one HTML file. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type * as TsMorph from 'ts-morph';
import type { Outline } from './viewer/model.js';

const require = createRequire(import.meta.url);

/** They share one scope on the page, so their top-level names must differ. */
const MODULES = ['dom', 'place', 'paths', 'search', 'tree-view', 'search-view', 'details-view', 'main'];

function viewerFile(name: string): string {
  const folder = path.join(require.resolve('xsd-ts/package.json'), '../src/commands/inspect/viewer');
  return readFileSync(path.join(folder, name), 'utf8').replaceAll('\r\n', '\n');
}

function viewerScript(): string {
  const { ts } = require('ts-morph') as typeof TsMorph;
  const source = MODULES.map((name) => viewerFile(`${name}.ts`).replace(/^import [^;]*;\n/gm, '')).join('\n');
  const compilerOptions = { target: ts.ScriptTarget.ES2022, newLine: ts.NewLineKind.LineFeed, removeComments: true };
  return ts.transpileModule(source, { compilerOptions }).outputText;
}

function hashSource(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}

export function printPage(outline: Outline): string {
  const [script, style] = [viewerScript(), viewerFile('style.css')];
  const policy = `default-src 'none'; script-src ${hashSource(script)}; style-src ${hashSource(style)}`;
  // With no "<" in it, the schema's text cannot end the element that it is in.
  const data = JSON.stringify(outline).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Schema</title>
<style>${style}</style>
${viewerFile('body.html')}
<script type="application/json" id="outline">${data}</script>
<script type="module">${script}</script>
</html>
`;
}

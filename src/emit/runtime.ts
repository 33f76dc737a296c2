import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { HEADER, RUNTIME_INDEX } from './generated-file.js';
import type { EmitOptions } from './options.js';

/** This module runs from src/ in the tests, and from dist/src/ when installed. */
const TEMPLATES = ['../../templates', '../../../templates']
  .map((relative) => fileURLToPath(new URL(relative, import.meta.url)))
  .find((folder) => existsSync(path.join(folder, 'index.ts')))!;

function readTemplate(name: string): string {
  return (
    HEADER +
    readFileSync(path.join(TEMPLATES, name), 'utf8')
      .replaceAll('\r\n', '\n')
      .replace(/^\/\* eslint-disable .*\n/, '')
  );
}

/** Folders of the runtime that only some output needs. */
const OPTIONAL_FOLDERS = ['soap', 'code-first', 'json', 'node', 'xpath'];

let templates: [string, string][] | undefined;

/** The copy of the runtime that goes beside generated code, by path. `wanted` names optional folders. */
export function runtimeFiles(
  { typesOnly }: Pick<EmitOptions, 'typesOnly'>,
  wanted: readonly string[] = OPTIONAL_FOLDERS,
): [string, string][] {
  if (typesOnly) return [[`${RUNTIME_INDEX}.ts`, readTemplate('data.ts')]];
  templates ??= readdirSync(TEMPLATES, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => [`runtime/${name.replaceAll(path.sep, '/')}`, readTemplate(name)]);
  const unwanted = OPTIONAL_FOLDERS.filter((folder) => !wanted.includes(folder));
  return templates.filter(([name]) => !unwanted.includes(name.split('/')[1]!));
}

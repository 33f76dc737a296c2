import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { HEADER, RUNTIME_INDEX } from '../generated-file.js';
import type { EmitOptions } from '../options.js';
import { joinTemplates } from './join.js';

/** This module runs from src/ in the tests, and from dist/src/ when installed. */
const TEMPLATES = ['../../../templates', '../../../../templates']
  .map((relative) => fileURLToPath(new URL(relative, import.meta.url)))
  .find((folder) => existsSync(path.join(folder, 'index.ts')))!;

/** Where the build keeps the joined runtime. There is none beside src/. */
export const JOINED_FILE = new URL('joined.json', import.meta.url);

/** It serves code from an earlier release, which has its own copy if it has any. */
const PACKAGE_ONLY = 'first-release/';

interface Joined {
  /** Of the templates, so that an edit to them counts before the next build. */
  digest: string;
  files: [string, string][];
}

function readTemplate(name: string): string {
  return readFileSync(path.join(TEMPLATES, name), 'utf8').replaceAll('\r\n', '\n');
}

export function readTemplates(): [string, string][] {
  return readdirSync(TEMPLATES, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => name.replaceAll(path.sep, '/'))
    .sort()
    .map((name): [string, string] => [name, readTemplate(name)]);
}

export function joinRuntime(stored?: Joined): Joined {
  const templates = readTemplates();
  const digest = createHash('sha256').update(templates.join()).digest('hex');
  const copied = templates.filter(([name]) => !name.startsWith(PACKAGE_ONLY));
  return digest === stored?.digest ? stored : { digest, files: joinTemplates(copied) };
}

let joined: Joined | undefined;

/** The copy of the runtime that goes beside generated code, by path. `wanted` names optional parts; the default is all. */
export function runtimeFiles(
  { typesOnly }: Pick<EmitOptions, 'typesOnly'>,
  wanted?: readonly string[],
): [string, string][] {
  if (typesOnly) return [[`${RUNTIME_INDEX}.ts`, HEADER + readTemplate('data.ts').replace(/^\/\/ eslint-.*\n/m, '')]];
  joined ??= joinRuntime(
    existsSync(JOINED_FILE) ? (JSON.parse(readFileSync(JOINED_FILE, 'utf8')) as Joined) : undefined,
  );
  return joined.files
    .filter(([name]) => name === 'index.ts' || (wanted?.includes(path.posix.dirname(name)) ?? true))
    .map(([name, text]) => [`runtime/${name}`, HEADER + text]);
}

import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Overrides } from '../bind/options.js';
import type { Diagnostics, Position } from '../common/diagnostics.js';
import { foldersUpFrom } from '../common/paths.js';
import { findProblems, type KeyPath } from './check.js';
import { CONFIG, type ConfigData } from './config-shape.js';
import { readJsonFile, type JsonFile } from './json-file.js';
import type { Target } from './options.js';
import { defaultOutDir } from './paths.js';
import { resolvePaths } from './shape.js';

export const CONFIG_NAME = 'xsd-ts.config.json';

export interface ConfiguredTarget {
  /** With the shared options filled in, and paths resolved. */
  options: Target & { outDir: string };
  /** Where the target starts. */
  position: Position;
  /** Where the config says `text`, for this target if it does. */
  search: (text: string) => Position | undefined;
}

export interface Config {
  path: string;
  /** The options at the top level. */
  shared: Partial<Target>;
  targets: ConfiguredTarget[];
  search: ConfiguredTarget['search'];
}

/** The nearest config, looking up from a folder as far as the root of its package. */
export function findConfig(from: string): string | undefined {
  for (const folder of foldersUpFrom(from)) {
    if (existsSync(path.join(folder, CONFIG_NAME))) return path.join(folder, CONFIG_NAME);
    if (existsSync(path.join(folder, 'package.json'))) break;
  }
  return undefined;
}

function mergeOverrides(shared: Overrides, own: Overrides): Overrides {
  return {
    namespaces: { ...shared.namespaces, ...own.namespaces },
    types: { ...shared.types, ...own.types },
    elements: { ...shared.elements, ...own.elements },
    operations: { ...shared.operations, ...own.operations },
  };
}

function checkConfig(file: JsonFile, diagnostics: Diagnostics): void {
  for (const { path, isInKey, message, hint } of findProblems(file.value, CONFIG))
    diagnostics.error(file.positionOf(path, isInKey), message, hint);
  const data = file.value as ConfigData | null;
  if (data?.targets === undefined) return;
  for (const key of (['inputs', 'outDir'] as const).filter((key) => key in data))
    diagnostics.error(file.positionOf([key], true), `Targets cannot share "${key}"`, 'Move it into a target.');
}

/** Reports all faults of the file, and returns nothing where it has any. */
export function readConfig(configPath: string, diagnostics: Diagnostics): Config | undefined {
  const file = readJsonFile(configPath, diagnostics);
  if (file !== undefined) checkConfig(file, diagnostics);
  if (file === undefined || diagnostics.hasErrors) return undefined;

  const folder = path.dirname(configPath);
  const { targets, ...shared } = resolvePaths(file.value as ConfigData, CONFIG, folder);
  delete shared.$schema;
  const complete = (own: Target, at: KeyPath): ConfiguredTarget => ({
    options: {
      ...shared,
      ...own,
      ...(shared.overrides && own.overrides && { overrides: mergeOverrides(shared.overrides, own.overrides) }),
      outDir: own.outDir ?? path.join(folder, defaultOutDir(own.inputs)),
    },
    position: file.positionOf(at),
    search: (text) => file.search(text, at) ?? file.search(text, []),
  });
  return {
    path: configPath,
    shared,
    search: (text) => file.search(text, []),
    targets:
      targets?.map((target, i) => complete(target, ['targets', i])) ??
      (shared.inputs ? [complete(shared as Target, [])] : []),
  };
}

/** Replaces what a vendored folder holds: all of it, or after a failure none of it. */
import {
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import type { Diagnostics } from '../../common/diagnostics.js';
import { describeFileError } from '../xml-file.js';
import { checksumOf, MANIFEST_NAME, type Manifest } from './manifest.js';

/** By path from the folder, in the order in which they are put in place. */
export type Contents = Map<string, Uint8Array | string>;

/** The folders that lead to a file, the deepest first. */
function foldersOf(name: string): string[] {
  const parent = path.posix.dirname(name);
  return parent === '.' ? [] : [parent, ...foldersOf(parent)];
}

/** The checksum of a file that is there. What stands in its way is reported. */
function inspectPlace(folder: string, name: string, diagnostics: Diagnostics): string | undefined {
  for (const step of [...foldersOf(name).reverse(), name]) {
    const stats = lstatSync(path.join(folder, step), { throwIfNoEntry: false });
    if (stats === undefined) return undefined;
    // A link could lead out of the folder.
    if (step === name ? !stats.isFile() : !stats.isDirectory()) {
      const message = `This is in the way of a ${step === name ? 'file' : 'folder'} of the same name`;
      return void diagnostics.error(path.join(folder, step), message, 'Move it, or name another folder with -o.');
    }
  }
  return checksumOf(readFileSync(path.join(folder, name)));
}

interface Change {
  name: string;
  isPresent: boolean;
  /** None for a file to remove. */
  content: Uint8Array | string | undefined;
}

function planChanges(
  folder: string,
  contents: Contents,
  earlier: Manifest | undefined,
  diagnostics: Diagnostics,
): Change[] {
  const recorded = new Map(earlier?.files.map((entry) => [entry.path, entry.sha256]));
  const stale = [...recorded.keys()].filter((name) => !contents.has(name));
  return [...stale, ...contents.keys()].flatMap((name) => {
    const [file, content] = [path.join(folder, name), contents.get(name)];
    const present = inspectPlace(folder, name, diagnostics);
    if (present === (content === undefined ? undefined : checksumOf(content))) return [];
    if (present !== undefined && name !== MANIFEST_NAME && present !== recorded.get(name)) {
      if (!recorded.has(name))
        diagnostics.error(file, 'xsd-ts did not write this file', 'Move it, or name another folder with -o.');
      else diagnostics.error(file, 'This file was edited after it was vendored', 'Remove it to give up the changes.');
    }
    return { name, isPresent: present !== undefined, content };
  });
}

function removeEmptyFolders(folder: string, changes: Change[]): void {
  for (const parent of changes.flatMap(({ name }) => foldersOf(name))) {
    const place = path.join(folder, parent);
    if (lstatSync(place, { throwIfNoEntry: false })?.isDirectory() && readdirSync(place).length === 0) rmdirSync(place);
  }
}

/** All is written aside first. What follows are renames, which need no space and can be taken back. */
function applyChanges(folder: string, changes: Change[]): void {
  mkdirSync(folder, { recursive: true });
  const aside = mkdtempSync(path.join(folder, '.xsd-ts-'));
  const moves: [string, string][] = [];
  const move = (from: string, to: string): void => {
    mkdirSync(path.dirname(to), { recursive: true });
    renameSync(from, to);
    moves.unshift([from, to]);
  };
  try {
    for (const [i, { content }] of changes.entries())
      if (content !== undefined) writeFileSync(path.join(aside, `new-${i}`), content);
    for (const [i, { name, isPresent, content }] of changes.entries()) {
      if (isPresent) move(path.join(folder, name), path.join(aside, `old-${i}`));
      if (content !== undefined) move(path.join(aside, `new-${i}`), path.join(folder, name));
    }
    moves.length = 0;
  } finally {
    // Should a move back fail too, the old files stay where they were set aside.
    for (const [from, to] of moves) renameSync(to, from);
    rmSync(aside, { recursive: true, force: true });
    removeEmptyFolders(folder, changes);
  }
}

/** Returns the earlier files that were removed. No file is touched that is not as the earlier manifest has it. */
export function replaceContents(
  folder: string,
  contents: Contents,
  earlier: Manifest | undefined,
  diagnostics: Diagnostics,
): string[] {
  let changes: Change[] = [];
  try {
    changes = planChanges(folder, contents, earlier, diagnostics);
    if (changes.length > 0 && !diagnostics.hasErrors) applyChanges(folder, changes);
  } catch (error) {
    diagnostics.error(folder, `Cannot write to this folder: ${describeFileError(error)}`);
  }
  diagnostics.throwIfFailed();
  return changes.filter(({ content }) => content === undefined).map(({ name }) => name);
}

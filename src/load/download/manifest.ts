/** The record of what a vendored folder holds. Users commit it, so a change of its format needs a new version. */
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { Diagnostics } from '../../common/diagnostics.js';
import { describeFileError } from '../xml-file.js';

export const MANIFEST_NAME = 'xsd-ts.vendor.json';

export interface Manifest {
  version: 1;
  /** The files to generate from. */
  inputs: string[];
  files: VendoredFile[];
}

export interface VendoredFile {
  /** From the folder, with forward slashes. */
  path: string;
  /** Where it was downloaded from, after redirects. */
  url?: string;
  sha256: string;
  /** That of the file as it came, where its locations were rewritten. */
  originalSha256?: string;
}

export function checksumOf(content: Uint8Array | string): string {
  return createHash('sha256').update(content).digest('hex');
}

/** Files that a manifest lists get removed, so a path that leaves the folder is refused. */
function isEntry(entry: Partial<VendoredFile> | null): boolean {
  return (
    typeof entry?.sha256 === 'string' &&
    typeof entry.path === 'string' &&
    entry.path.split('/').every((step) => !/^\.*$|[\\:]/.test(step))
  );
}

/** Undefined where the folder has none. Throws GenerateError where it cannot be used. */
export function readManifest(folder: string, diagnostics: Diagnostics): Manifest | undefined {
  const file = path.join(folder, MANIFEST_NAME);
  if (!existsSync(file)) return undefined;
  const mend = 'Restore it, or remove the folder and vendor again.';
  try {
    const manifest = JSON.parse(readFileSync(file, 'utf8')) as Partial<Manifest> | null;
    const version: unknown = manifest?.version;
    if (typeof version === 'number' && version > 1)
      diagnostics.error(file, `This file has version ${version}, and this xsd-ts knows only 1`, 'Upgrade xsd-ts.');
    else if (version === 1 && Array.isArray(manifest?.files) && manifest.files.every(isEntry))
      return manifest as Manifest;
    else diagnostics.error(file, 'This is no list of the files in a vendored folder', mend);
  } catch (error) {
    diagnostics.error(file, `Cannot read this file: ${describeFileError(error)}`, mend);
  }
  diagnostics.throwIfFailed();
  return undefined;
}

/** Compares a folder with its checksums, and returns how many there are. Throws GenerateError where they differ. */
export function checkFolder(folder: string, diagnostics: Diagnostics): number {
  const manifest = readManifest(folder, diagnostics);
  if (manifest === undefined)
    diagnostics.error(folder, `There is no ${MANIFEST_NAME} here`, 'Name a folder that "xsd-ts vendor" wrote.');
  const hint = 'Restore it, or run "xsd-ts vendor" again.';
  for (const entry of manifest?.files ?? []) {
    const file = path.join(folder, entry.path);
    try {
      if (checksumOf(readFileSync(file)) !== entry.sha256)
        diagnostics.error(file, 'This file has changed since it was vendored', hint);
    } catch (error) {
      diagnostics.error(file, `Cannot read this file: ${describeFileError(error)}`, hint);
    }
  }
  diagnostics.throwIfFailed();
  return manifest!.files.length;
}

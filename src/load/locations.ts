import { realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** A drive letter is no scheme. */
export function isRemote(location: string): boolean {
  return /^(?!file:)[a-z][a-z\d+.-]+:/i.test(location);
}

function isFile(candidate: string): boolean {
  try {
    return statSync(candidate).isFile();
  } catch {
    return false;
  }
}

function decoded(location: string): string {
  try {
    return decodeURIComponent(location);
  } catch {
    return location;
  }
}

function localPath(location: string): string | undefined {
  if (!/^file:/i.test(location)) return location;
  try {
    return fileURLToPath(location);
  } catch {
    return undefined;
  }
}

/** One name for a file, however it was reached. */
export function identityOf(file: string): string {
  return isFile(file) ? realpathSync(file) : file;
}

/**
 * The file that a schemaLocation in the file `from` names. Locations are URIs, but people also write
 * them with backslashes and bare percent signs. Where `from` is a link, both its folders are tried.
 */
export function findRelative(location: string, from: string): string | undefined {
  const written = isRemote(location) ? undefined : localPath(location.replaceAll('\\', '/'));
  if (written === undefined) return undefined;
  const names = [decoded(written), written, decoded(written.replace(/[?#].*/, ''))];
  const beside = (base: string): string | undefined =>
    names.map((name) => path.resolve(path.dirname(base), name)).find(isFile);
  return beside(from) ?? beside(identityOf(from));
}

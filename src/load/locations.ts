import { closeSync, openSync, readSync, realpathSync, statSync } from 'node:fs';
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

export function percentDecoded(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString());
}

/** The first bytes of a file. */
export function headOf(file: string, length: number): Uint8Array {
  const head = Buffer.allocUnsafe(length);
  const descriptor = openSync(file, 'r');
  try {
    return head.subarray(0, readSync(descriptor, head));
  } finally {
    closeSync(descriptor);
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
  const names = [percentDecoded(written), written, percentDecoded(written.replace(/[?#].*/, ''))];
  const beside = (base: string): string | undefined =>
    names.map((name) => path.resolve(path.dirname(base), name)).find(isFile);
  return beside(from) ?? beside(identityOf(from));
}

import path from 'node:path';

export function withForwardSlashes(file: string): string {
  return file.split(path.sep).join('/');
}

/** A folder and all that hold it, the nearest first. */
export function foldersUpFrom(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersUpFrom(parent)];
}

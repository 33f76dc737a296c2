/** As much of Node as this folder uses. Nothing is imported, so it compiles and bundles without Node's types. */

export interface Stats {
  mode: number;
  uid: number;
  gid: number;
  isFile(): boolean;
}

export interface FileHandle {
  chmod(mode: number): Promise<void>;
  chown(uid: number, gid: number): Promise<void>;
  writeFile(content: string | Uint8Array): Promise<void>;
  sync(): Promise<void>;
  close(): Promise<void>;
}

interface Builtins {
  'node:fs/promises': {
    constants: { W_OK: number };
    access(path: string, mode: number): Promise<void>;
    open(path: string, flags: string, mode: number): Promise<FileHandle>;
    readFile(path: string): Promise<Uint8Array>;
    readlink(path: string): Promise<string>;
    realpath(path: string): Promise<string>;
    rename(from: string, to: string): Promise<void>;
    stat(path: string): Promise<Stats>;
    unlink(path: string): Promise<void>;
    writeFile(path: string, content: string | Uint8Array): Promise<void>;
  };
  'node:path': {
    basename(path: string): string;
    dirname(path: string): string;
    resolve(...paths: string[]): string;
  };
  'node:url': { fileURLToPath(url: string): string };
}

interface Host {
  process?: { getBuiltinModule?(name: string): unknown };
}

export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] {
  const found = (globalThis as Host).process?.getBuiltinModule?.(name);
  if (found === undefined) throw new Error('Loading and saving files needs Node 20.16, 22.3 or later');
  return found as Builtins[Name];
}

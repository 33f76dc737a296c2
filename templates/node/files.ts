import { XmlError } from '../errors.js';
import { builtin, type FileHandle, type Stats } from './builtins.js';

/** A path, or a `file:` URL. */
export type Path = string | URL;

function pathOf(path: Path): string {
  return typeof path === 'string' ? path : builtin('node:url').fileURLToPath(path.href);
}

/** Runs a step on a document, and makes an XmlError name its file. */
function naming<T>(file: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (error instanceof XmlError) {
      const { message, stack } = error;
      const named = (error.message = `${file}: ${message}`);
      if (stack !== undefined) error.stack = stack.replace(message, () => named);
    }
    throw error;
  }
}

export async function load<T, Options>(
  path: Path,
  parse: (xml: Uint8Array, options?: Options) => T,
  options: Options | undefined,
): Promise<T> {
  const file = pathOf(path);
  const bytes = await builtin('node:fs/promises').readFile(file);
  return naming(file, () => parse(bytes, options));
}

function orAbsent(error: unknown): undefined {
  if ((error as { code?: string }).code !== 'ENOENT') throw error;
  return undefined;
}

/** Where links lead, also to a file that is not there yet. A circle of them has made `stat` fail before. */
async function followLinks(file: string): Promise<string> {
  const [fs, path] = [builtin('node:fs/promises'), builtin('node:path')];
  const real = await fs.realpath(file).catch(orAbsent);
  if (real !== undefined) return real;
  const folder = await fs.realpath(path.dirname(file));
  const link = await fs.readlink(file).catch(orAbsent);
  return link === undefined ? path.resolve(folder, path.basename(file)) : followLinks(path.resolve(folder, link));
}

async function fill(handle: FileHandle, content: string | Uint8Array, old: Stats | undefined): Promise<void> {
  try {
    await handle.writeFile(content);
    if (old !== undefined) {
      // Only some users may give a file away, and only some file systems have owners and modes.
      await handle.chown(old.uid, old.gid).catch(() => handle.chown(-1, old.gid).catch(() => undefined));
      await handle.chmod(old.mode & 0o7777).catch(() => undefined);
    }
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Writes beside the file and renames, so that it is at all times either the old or the new one. */
async function replace(file: string, content: string | Uint8Array): Promise<void> {
  const [fs, path] = [builtin('node:fs/promises'), builtin('node:path')];
  const old = await fs.stat(file).catch(orAbsent);
  // A pipe or a device has no content to keep, and must stay what it is.
  if (old?.isFile() === false) return fs.writeFile(file, content);
  // A rename would pass over a file's being read-only.
  if (old !== undefined) await fs.access(file, fs.constants.W_OK);
  const target = await followLinks(file);
  const temporary = path.resolve(path.dirname(target), `.${Math.random().toString(36).slice(2)}.tmp`);
  const handle = await fs.open(temporary, 'wx', old === undefined ? 0o666 : 0o600);
  try {
    await fill(handle, content, old);
    await fs.rename(temporary, target);
  } catch (error) {
    await fs.unlink(temporary).catch(() => undefined);
    throw error;
  }
}

export async function save<T, Options>(
  path: Path,
  value: T,
  serialize: (value: T, options?: Options) => string | Uint8Array,
  options: Options | undefined,
): Promise<void> {
  const file = pathOf(path);
  const content = naming(file, () => serialize(value, options));
  await replace(file, content);
}

function areSameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a === b || (a.length === b.length && a.every((byte, i) => byte === b[i]));
}

function isItem(result: unknown): result is object {
  return typeof result === 'object' && result !== null && 'kind' in result && 'value' in result;
}

/** `change` alters the document, or returns another. False where the file is left as it was. */
export async function edit<T, Options>(
  path: Path,
  change: (document: T) => unknown,
  parse: (xml: Uint8Array, options?: Options) => T,
  update: (xml: Uint8Array, document: never, options?: Options) => Uint8Array,
  options: Options | undefined,
): Promise<boolean> {
  const [fs, file] = [builtin('node:fs/promises'), pathOf(path)];
  const bytes = await fs.readFile(file);
  const document = naming(file, () => parse(bytes, options));
  const result = await change(document);
  const updated = (value: unknown): Uint8Array => naming(file, () => update(bytes, value as never, options));
  // `() => items.pop()` also returns a kind and a value, but has done its work in place.
  const isAnother = isItem(result) && ('prefixes' in result || areSameBytes(bytes, updated(document)));
  const content = updated(isAnother ? result : document);
  if (areSameBytes(bytes, content)) return false;
  if (!areSameBytes(bytes, await fs.readFile(file)))
    throw new Error(`${file}: The file was changed while it was being edited, so nothing was saved`);
  await replace(file, content);
  return true;
}

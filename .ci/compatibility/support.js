import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const SAMPLES = path.join(ROOT, 'samples');
export const ORDER_SCHEMA = path.join(SAMPLES, 'purchase-order/purchase-order.xsd');
export const ORDER_XML = readFileSync(path.join(SAMPLES, 'purchase-order/purchase-order.xml'), 'utf8');

const scratch = mkdtempSync(path.join(tmpdir(), 'xsd-ts-compatibility-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** Returns stdout, and throws with all the output where the command fails. */
export function run(cwd, command, ...args) {
  const { status, error, stdout, stderr } = spawnSync(command, args, { cwd, encoding: 'utf8', maxBuffer: 1 << 28 });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')}\n${error?.message ?? stdout + stderr}`);
  return stdout;
}

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
}

export function newFolder(name) {
  return mkdtempSync(path.join(scratch, `${name}-`));
}

/** What a clone would hold if the working tree were committed. */
export function copyOfSources() {
  const folder = newFolder('sources');
  const names = run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const name of names.filter((name) => name !== '' && existsSync(path.join(ROOT, name))))
    cpSync(path.join(ROOT, name), path.join(folder, name));
  return folder;
}

/** An empty project, with a space in its path, into which packages are installed. */
export function projectWith(...packages) {
  const folder = newFolder('my project');
  writeFiles(folder, { 'package.json': { private: true, type: 'module' } });
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...packages);
  return folder;
}

function once(make) {
  let value;
  return () => (value ??= make());
}

export const tarball = once(() => {
  const folder = copyOfSources();
  symlinkSync(path.join(ROOT, 'node_modules'), path.join(folder, 'node_modules'));
  const destination = newFolder('packed');
  run(folder, 'npm', 'pack', '--pack-destination', destination);
  return path.join(destination, readdirSync(destination)[0]);
});

/** A project that has the packed package installed. */
export const consumer = once(() => projectWith(tarball()));

/** Runs the executable that a project has installed. It is never fetched, since the registry's xsd-ts is another's. */
export function xsdTs(cwd, ...args) {
  return run(cwd, 'npx', '--no', '--offline', '--', 'xsd-ts', ...args);
}

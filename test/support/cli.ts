import { Console } from 'node:console';
import { Writable } from 'node:stream';
import { main } from '../../src/cli/main.js';

/** Sets properties, and returns what puts them back. */
function replace(object, values) {
  const before = Object.keys(values).map((key) => [key, Object.getOwnPropertyDescriptor(object, key)]);
  for (const [key, value] of Object.entries(values)) Object.defineProperty(object, key, { value, configurable: true });
  return () => before.forEach(([key, descriptor]) => Object.defineProperty(object, key, descriptor));
}

async function run(args, cwd, env) {
  const printed = { stdout: '', stderr: '' };
  const [stdout, stderr] = Object.keys(printed).map(
    (name) => new Writable({ write: (chunk, _encoding, done) => ((printed[name] += chunk), done()) }),
  );
  const home = process.cwd();
  process.chdir(cwd);
  const restorers = [
    replace(process, { stdout, stderr, env: { ...process.env, ...env } }),
    replace(globalThis, { console: new Console(stdout, stderr) }),
  ];
  try {
    return { status: await main(args), ...printed };
  } finally {
    for (const restore of restorers) restore();
    process.exitCode = undefined;
    process.chdir(home);
  }
}

let last = Promise.resolve();

/** Runs the command line in this process, which saves loading it again. Runs take turns, as they share the process. */
export function runCli(args, { cwd = process.cwd(), env = {} } = {}) {
  const result = last.then(() => run(args, cwd, env));
  last = result.catch(() => {});
  return result;
}

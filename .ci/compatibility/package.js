/** The tarball holds what users need and no more, and publint and are-the-types-wrong accept it. */
import assert from 'node:assert/strict';
import path from 'node:path';
import { ROOT, run, tarball } from './support.js';

const NEEDED =
  /^(?:package\.json|README\.md|LICENSE|config\.schema\.json|bin\/.*\.js|dist\/.*\.(?:js|json|d\.ts)|templates\/.*\.ts|src\/commands\/inspect\/viewer\/.*)$/;

export function checkPackage() {
  const names = run(ROOT, 'tar', '-tzf', tarball()).trim().replaceAll('package/', '').split('\n');
  assert.deepEqual(
    names.filter((name) => !NEEDED.test(name)),
    [],
  );
  const tool = (name) => path.join(ROOT, 'node_modules/.bin', name);
  run(ROOT, tool('publint'), 'run', tarball(), '--strict');
  run(ROOT, tool('attw'), tarball(), '--profile', 'esm-only', '--no-definitely-typed');
}

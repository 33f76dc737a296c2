/** The tarball holds what users need and no more, its pages' links work, and publint and are-the-types-wrong accept it. */
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { newFolder, ROOT, run, tarball } from './support.js';

const NEEDED = [
  /^(?:package\.json|README\.md|CHANGELOG\.md|LICENSE|config\.schema\.json)$/,
  /^(?:bin\/.*\.js|dist\/.*\.(?:js|json|d\.ts)|templates\/.*\.ts|src\/commands\/inspect\/viewer\/.*)$/,
  /^docs\/[^/]*\.(?:md|png|svg)$/,
  // The pages link to the samples. Their output is left out.
  /^samples\/[^/]*\/[^/]*$/,
];

const proseOf = (page) => readFileSync(page, 'utf8').replace(/^```[^]*?^```$/gm, '');

/** The anchors that GitHub and editors give to a page's headings. */
function anchorsOf(page) {
  const headings = proseOf(page).match(/(?<=^#+ ).*/gm);
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

function deadLinksOf(page) {
  const links = proseOf(page).match(/(?<=\]\()(?!https?:)[^)]+/g) ?? [];
  return links.filter((link) => {
    const [file, anchor] = link.split('#');
    const target = file === '' ? page : path.join(page, '..', file);
    return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  });
}

export function checkPackage() {
  const unpacked = newFolder('unpacked');
  run(unpacked, 'tar', '-xzf', tarball(), '--strip-components=1');
  const names = run(ROOT, 'tar', '-tzf', tarball()).trim().replaceAll('package/', '').split('\n');
  assert.deepEqual(
    names.filter((name) => !NEEDED.some((pattern) => pattern.test(name))),
    [],
  );
  const pages = names.filter((name) => name.endsWith('.md'));
  assert.deepEqual(
    pages.flatMap((page) => deadLinksOf(path.join(unpacked, page)).map((link) => `${page}: ${link}`)),
    [],
  );
  const tool = (name) => path.join(ROOT, 'node_modules/.bin', name);
  run(ROOT, tool('publint'), 'run', tarball(), '--strict');
  run(ROOT, tool('attw'), tarball(), '--profile', 'esm-only', '--no-definitely-typed');
}

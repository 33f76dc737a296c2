import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { generate } from '../src/index.js';
import { compile, folderWith, ROOT, runNode, schema, typeErrors } from './support/index.js';

const RESULT = /^(.*); \/\/ → (.*)$/gm;

function blocksOf(page, language) {
  const block = new RegExp(`^\`{3}${language}\\n(.*?)^\`{3}`, 'gms');
  return [...readFileSync(path.join(ROOT, 'docs', page), 'utf8').matchAll(block)].map(([, code]) => code);
}

/** A page's snippets as one program. The first holds the imports; `a; // → b` asserts that a equals b. */
function programOf(page) {
  const [setup, ...snippets] = blocksOf(page, 'ts');
  return [setup, ...snippets.map((code) => `{\n${code}}`)].join('\n');
}

async function folderWithSamples() {
  const folder = folderWith();
  for (const name of ['notes', 'purchase-order', 'invoice']) {
    await generate({
      inputs: [path.join(ROOT, 'samples', name, `${name}.xsd`)],
      outDir: path.join(folder, 'generated', name),
      format: false,
      exact: name === 'invoice',
    });
  }
  copyFileSync(path.join(ROOT, 'samples/purchase-order/purchase-order.xml'), path.join(folder, 'purchase-order.xml'));
  return folder;
}

test.each(['building.md', 'editing.md', 'recipes.md', 'streaming.md'])(
  'the snippets of %s give the results that it shows',
  async (page) => {
    const cwd = await folderWithSamples();
    const program = programOf(page);
    const checked = program.replace(RESULT, 'deepStrictEqual($1, $2); checks++;');
    writeFileSync(
      path.join(cwd, 'page.ts'),
      `import { deepStrictEqual } from 'node:assert'; let checks = 0;\n${checked}\nconsole.log(checks);`,
    );
    buildSync({
      entryPoints: [path.join(cwd, 'page.ts')],
      bundle: true,
      platform: 'node',
      format: 'esm',
      alias: { 'xml-crypto': import.meta.resolve('xml-crypto') },
      external: ['file:*'],
      outfile: path.join(cwd, 'page.js'),
    });
    expect(await runNode(['page.js'], { cwd })).toEqual({
      status: 0,
      stderr: '',
      stdout: `${program.split('→').length - 1}\n`,
    });
  },
);

test('the examples of mapping.md compile, and give the results that it shows', async () => {
  const { outDir, ...ex } = await compile(schema(blocksOf('mapping.md', 'xml').join('')));
  const program = programOf('mapping.md');
  const checked = program.replace(/^import .*/, '').replace(RESULT, 'expect($1).toEqual($2);');
  expect.assertions(program.split('→').length);
  new Function('ex', 'expect', checked)(ex, expect);
  expect(await typeErrors(outDir, program.replace('/examples/', '/'))).toEqual([]);
});

test.each(['building.md', 'recipes.md'])('the snippets of %s pass the type checker', async (page) => {
  const outDir = path.join(await folderWithSamples(), 'generated/notes');
  expect(await typeErrors(outDir, programOf(page).replaceAll('./generated/', './'))).toEqual([]);
});

test('links between the pages lead to files', () => {
  const pages = ['README.md', ...readdirSync(path.join(ROOT, 'docs')).map((name) => `docs/${name}`)];
  const targets = pages.flatMap((page) =>
    [...readFileSync(path.join(ROOT, page), 'utf8').matchAll(/\]\((?!https?:)([^)#]+)[^)]*\)/g)].map(([, link]) =>
      path.join(ROOT, page, '..', link),
    ),
  );
  expect(targets.length).toBeGreaterThan(10);
  expect(targets.filter((target) => !existsSync(target))).toEqual([]);
});

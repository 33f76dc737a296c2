import path from 'node:path';
import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import { globSync } from 'tinyglobby';
import typescript from 'typescript-eslint';

/** From the top down. A part imports only from the rows below its own. A folder ends in `/`. */
const LAYERS = {
  src: [
    ['index.ts', 'cli/', 'finish-build.ts'],
    ['generate.ts', 'commands/*/'],
    ['config/', 'split.ts'],
    ['pipeline.ts'],
    ['output/'],
    ['emit/'],
    ['bind/'],
    ['input/*/'],
    ['input/*.ts'],
    ['schema/'],
    ['load/'],
    ['common/'],
  ],
  templates: [
    ['index.ts', '{soap,json,node,code-first,xpath}/'],
    ['{validate,stream,update,first-release}/', 'alike.ts'],
    ['{read,write}/'],
    ['content/'],
    ['values/'],
    ['xml/'],
    ['{automaton,errors,lazy,limits,native,nearest-word,search}.ts'],
    ['data.ts'],
  ],
};

const IMPORTS = 'ImportDeclaration, ImportExpression, TSImportType, ExportAllDeclaration, ExportNamedDeclaration';

function find(pattern) {
  const options = { cwd: import.meta.dirname, expandDirectories: false, onlyDirectories: pattern.endsWith('/') };
  return globSync(pattern, options);
}

/** A pattern for the specifiers by which the modules in a folder would import a part. */
function specifiersOf(part, folder) {
  const relative = path.posix.relative(folder, part).replace(/^(?!\.)/, './');
  return (part.endsWith('/') ? `${relative}/` : relative.replace(/ts$/, 'js')).replace(/[./]/g, '\\$&');
}

/** Forbids imports upwards and sideways, those of types too. */
function oneWay([root, rows]) {
  const parts = rows.flatMap((row, depth) =>
    row.flatMap((pattern) => find(`${root}/${pattern}`)).map((name) => ({ name, depth })),
  );
  return parts.flatMap(({ name, depth }) => {
    const barred = parts.filter((other) => other.name !== name && other.depth <= depth);
    const globs = name.endsWith('/') ? [name, ...find(`${name}**/*/`)].map((folder) => `${folder}*.ts`) : [name];
    return globs.map((glob) => {
      const restrictions = barred.map((other) => ({
        selector: `:matches(${IMPORTS})[source.value=/^${specifiersOf(other.name, path.posix.dirname(glob))}/]`,
        message: `${name} may not import from ${other.name}, which is not below it. See docs/architecture.md.`,
      }));
      return { files: [glob], rules: { 'no-restricted-syntax': ['error', ...restrictions] } };
    });
  });
}

export default defineConfig(
  globalIgnores(['dist/', 'generated/', 'samples/*/generated/']),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] },
  },
  {
    files: ['**/*.js'],
    languageOptions: {
      globals: Object.fromEntries(
        ['process', 'console', 'performance', 'Buffer', 'URL'].map((name) => [name, 'readonly']),
      ),
    },
  },
  {
    files: ['src/**/*.ts', 'templates/**/*.ts'],
    extends: [typescript.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  Object.entries(LAYERS).flatMap(oneWay),
);

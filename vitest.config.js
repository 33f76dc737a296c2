import { readFileSync } from 'node:fs';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import { defineConfig } from 'vitest/config';

const files = globSync('test/**/*.test.ts', { cwd: import.meta.dirname });
const swapsModules = (file) =>
  /\bvi\.(?:mock|doMock|resetModules)\(/.test(readFileSync(path.join(import.meta.dirname, file), 'utf8'));

// Tests generate, bundle and type-check code, which takes seconds on a busy machine.
const timeouts = { testTimeout: 300_000, hookTimeout: 300_000 };

export default defineConfig({
  test: {
    maxWorkers: '100%',
    globalSetup: 'test/support/scratch.ts',
    // Files share their process, with its loaded and warm compilers, unless they swap modules.
    projects: [
      { test: { name: 'shared', include: files.filter((file) => !swapsModules(file)), isolate: false, ...timeouts } },
      { test: { name: 'isolated', include: files.filter(swapsModules), ...timeouts } },
    ],
  },
});

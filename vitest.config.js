import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Tests generate, bundle and type-check code, which takes seconds on a busy machine.
  test: { include: ['test/**/*.test.ts'], maxWorkers: '100%', testTimeout: 300_000, hookTimeout: 300_000 },
});

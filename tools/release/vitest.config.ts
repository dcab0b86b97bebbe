import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    root: import.meta.dirname,
    include: ['checks/**/*.check.ts'],
    maxWorkers: 2,
    // These install packages and start browsers.
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});

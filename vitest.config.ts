import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Node 20 cannot parse `using`.
  oxc: { target: 'node20' },
  test: {
    include: ['{packages,tools}/*/test/**/*.test.ts', 'examples/test/**/*.test.ts'],
    // Tests import packages by name and get the built files, exactly as users and workers do.
    server: { deps: { external: [/\/dist\//] } },
    execArgv: ['--expose-gc'],
    maxWorkers: 2,
    // Only there to end a hang: no test asserts a speed.
    testTimeout: 60_000,
  },
});

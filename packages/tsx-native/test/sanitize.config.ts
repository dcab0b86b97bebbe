import { defineConfig } from 'vitest/config';
import base from '../../../vitest.config.js';

export default defineConfig({
  ...base,
  test: {
    ...base.test,
    include: ['packages/tsx-native/test/{native,scripted}.test.ts'],
    env: { LD_PRELOAD: process.env.SANITIZER_RUNTIME },
    testTimeout: 300_000,
  },
});

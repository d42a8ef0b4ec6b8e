import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['packages/server/src/**/*.test.ts', 'test/**/*.test.ts'],
    // Generous, because these only catch a hang: no test measures speed.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 25 } },
  },
});

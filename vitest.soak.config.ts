import { defineConfig } from 'vitest/config';
import base from './vitest.config.ts';

// Apart from `npm test`, since these are long, or depend on the clock and so on an idle machine.
export default defineConfig({
  test: { ...base.test, include: ['test/soak/**/*.test.ts'], exclude: [], maxWorkers: 1 },
});

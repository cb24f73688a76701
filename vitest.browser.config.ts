import { defineConfig } from 'vitest/config';
import base from './vitest.config.ts';

// Apart from `npm test`, which needs nothing but Node.
export default defineConfig({ test: { ...base.test, include: ['test/browser/**/*.test.ts'], exclude: [] } });

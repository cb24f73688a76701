import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/browser/**', 'test/soak/**'],
    globalSetup: 'test/support/ruby-image.ts',
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    env: {
      AWS_EC2_METADATA_DISABLED: 'true',
      AWS_ACCESS_KEY_ID: 'test',
      AWS_SECRET_ACCESS_KEY: 'test',
      // Many tests start the command from its sources, and stripping their types takes most of that time.
      NODE_COMPILE_CACHE: fileURLToPath(new URL('node_modules/.cache/test-compile', import.meta.url)),
      XDG_CACHE_HOME: fileURLToPath(new URL('node_modules/.cache/test-home', import.meta.url)),
      EPP_ENDPOINT: '',
      EPP_BUCKET: '',
      AWS_REGION: 'us-east-1',
      // A client that a test forgets to point at an emulator fails here, on loopback.
      AWS_ENDPOINT_URL: 'http://127.0.0.1:9',
    },
  },
});

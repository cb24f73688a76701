import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 60_000,
    hookTimeout: 120_000,
    env: {
      AWS_EC2_METADATA_DISABLED: 'true',
      AWS_ACCESS_KEY_ID: 'test',
      AWS_SECRET_ACCESS_KEY: 'test',
      EPP_ENDPOINT: '',
      EPP_BUCKET: '',
      AWS_REGION: 'us-east-1',
      // A client that a test forgets to point at an emulator fails here, on loopback.
      AWS_ENDPOINT_URL: 'http://127.0.0.1:9',
    },
  },
});

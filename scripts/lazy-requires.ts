import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Plugin } from 'esbuild';

const LIB = join(import.meta.dirname, '../lib');
const OWN_REQUIRE = 'const require = createRequire(import.meta.url);';

/** esbuild follows only the global `require`. Without a file's own, what it loads is bundled, and still run lazily. */
export const bundleLazyRequires: Plugin = {
  name: 'bundle-lazy-requires',
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      if (!path.startsWith(LIB)) return undefined;
      return { contents: (await readFile(path, 'utf8')).replace(OWN_REQUIRE, ''), loader: 'ts' };
    });
  },
};

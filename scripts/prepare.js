// npm runs this after `npm ci`, before `npm pack`, and to install from git. It is JavaScript because it may start on
// Node 20, before the dev dependency that supplies Node 24 is there.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

// A global install from git, which is how pre-commit installs a hook, skips the dev dependencies (npm/cli#8440).
const lacksTools = process.env.npm_config_global === 'true' && !existsSync('node_modules/esbuild');

// `npm ci` ends by running this script again, with the tools.
execSync(lacksTools ? 'npm ci --global=false --include=dev' : 'node scripts/refresh-build.ts', {
  stdio: ['ignore', 2, 2],
});

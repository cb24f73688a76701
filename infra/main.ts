import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { App } from 'aws-cdk-lib';
import { addStacks } from './stacks.ts';

const bundles = join(import.meta.dirname, '../dist/functions');
if (!existsSync(bundles)) throw new Error('The handlers are not bundled yet: run `npm run build` first');

addStacks(new App(), bundles);

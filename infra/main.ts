import { existsSync } from 'node:fs';
import { App } from 'aws-cdk-lib';
import { BUNDLES } from './service.ts';
import { addStacks } from './stacks.ts';

if (!existsSync(BUNDLES)) throw new Error('The handlers are not bundled yet: run `npm run build` first');

addStacks(new App(), BUNDLES);

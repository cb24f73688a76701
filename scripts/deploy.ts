// Builds, deploys every stack, and says how to reach the service. Arguments go on to `cdk deploy`.
import { existsSync, rmSync } from 'node:fs';
import { describeDeployment } from '../infra/outputs.ts';
import { runCdk } from './cdk.ts';

const OUTPUTS = 'cdk.out/outputs.json';

await import('./build.ts');
rmSync(OUTPUTS, { force: true });
runCdk(['deploy', '--all', '--outputs-file', OUTPUTS, ...process.argv.slice(2)]);
if (existsSync(OUTPUTS)) console.log(describeDeployment(OUTPUTS));

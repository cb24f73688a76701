// Synthesizes the stacks offline. Arguments go on to `cdk synth`.
import { devNull } from 'node:os';
import { buildIfStale } from './build-if-stale.ts';
import { runCdk } from './cdk.ts';

await buildIfStale();

// Given any credentials, the CDK asks AWS whose they are, though these stacks never use the answer.
runCdk(['synth', '--no-lookups', ...process.argv.slice(2)], {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(AWS|AMAZON)_(?!ENDPOINT_URL)/.test(name))),
  AWS_CONFIG_FILE: devNull,
  AWS_SHARED_CREDENTIALS_FILE: devNull,
  AWS_EC2_METADATA_DISABLED: 'true',
  CDK_DISABLE_VERSION_CHECK: 'true',
});

import { App } from 'aws-cdk-lib';
import type { Construct } from 'constructs';
import cdkJson from '../../cdk.json' with { type: 'json' };
import type { Template } from './deployment.ts';

export type AddStacks = (scope: Construct, bundles: string) => unknown;

/** The templates by stack name. Each function's metadata holds the path of its bundle. */
export function synthesize(addStacks: AddStacks, bundles: string, outdir: string): Map<string, Template> {
  const context = { ...cdkJson.context, 'aws:cdk:enable-asset-metadata': true, 'aws:cdk:disable-asset-staging': true };
  const app = new App({ outdir, context, treeMetadata: false, stackTraces: false, autoSynth: false });
  addStacks(app, bundles);
  return new Map(app.synth().stacks.map((stack) => [stack.stackName, stack.template]));
}

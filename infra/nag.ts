import { Validations } from 'aws-cdk-lib';
import type { Construct } from 'constructs';

/** Records an exception to a rule of cdk-nag's AwsSolutions pack, which needs no cdk-nag to be installed. */
export function acknowledge(scope: Construct, rule: string, reason: string): void {
  Validations.of(scope).acknowledge({ id: `AwsSolutions-${rule}`, reason });
}

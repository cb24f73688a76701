import { Token } from 'aws-cdk-lib';
import { Effect, PolicyStatement } from 'aws-cdk-lib/aws-iam';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import { type Access, ROUTES } from '../lib/service/routes/index.ts';
import type { Gateway } from './gateway.ts';
import { CODE_PREFIX } from './uploads.ts';

const NODE_PATTERN = /^[\w.*?-]+$/;
const INVOKE = 'execute-api:Invoke';

export interface Permission {
  readonly actions: string[];
  readonly resources: string[];
}

/** What a caller with that access may do. `nodes` narrows the routes that name a node. */
export function permissionsFor(access: Access, gateway: Gateway, codeBucket: IBucket, nodes = '*'): Permission[] {
  if (!Token.isUnresolved(nodes) && !NODE_PATTERN.test(nodes)) {
    throw new Error(`'${nodes}' is not a pattern of node names: use letters, digits, '.', '-', '_', '*' and '?'`);
  }
  const resources = ROUTES.filter((route) => access === 'administer' || route.access === access).map(
    ({ method, path }) =>
      gateway.arnFor(
        method,
        path.replace(/\{(\w+)\}/g, (_, parameter) => (parameter === 'node' ? nodes : '*')),
      ),
  );
  const invoke = resources.length > 0 ? [{ actions: [INVOKE], resources }] : [];
  if (access !== 'administer') return invoke;
  return [
    ...invoke,
    { actions: ['s3:ListBucket'], resources: [codeBucket.bucketArn] },
    { actions: ['s3:PutObject', 's3:DeleteObject'], resources: [codeBucket.arnForObjects(`${CODE_PREFIX}*`)] },
  ];
}

export function policyStatements(permissions: Permission[], gateway: Gateway): PolicyStatement[] {
  if (permissions.length > 0) return permissions.map((permission) => new PolicyStatement(permission));
  // IAM refuses an empty policy. No route has this path, so the statement changes nobody's rights.
  return [new PolicyStatement({ effect: Effect.DENY, actions: [INVOKE], resources: [gateway.arnFor('GET', '/none')] })];
}

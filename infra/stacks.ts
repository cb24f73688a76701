import type { Construct } from 'constructs';
import { ApiStack } from './api-stack.ts';
import { StorageStack } from './storage-stack.ts';

/** The stacks name no account or region, so synthesis looks nothing up and works offline. */
export function addStacks(scope: Construct, bundles: string): { storage: StorageStack; api: ApiStack } {
  const storage = new StorageStack(scope, 'EppicStorage', { description: 'eppic: Puppet code and node facts' });
  const { codeBucket, table } = storage;
  const api = new ApiStack(scope, 'EppicApi', { description: 'eppic: the HTTP API', codeBucket, table, bundles });
  return { storage, api };
}

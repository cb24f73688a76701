import type { FunctionDeclaration } from '../../../runtime/declaration.ts';
import { DIGEST_FUNCTIONS } from './digests.ts';
import { FILE_FUNCTIONS } from './files.ts';
import { FQDN_RAND } from './fqdn-rand.ts';
import { REFUSED_FUNCTIONS } from './refused.ts';

export const SYSTEM_FUNCTIONS: readonly FunctionDeclaration[] = [
  ...DIGEST_FUNCTIONS,
  FQDN_RAND,
  ...FILE_FUNCTIONS,
  ...REFUSED_FUNCTIONS,
];

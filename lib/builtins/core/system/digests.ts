import { createRequire } from 'node:module';
import type { FunctionDeclaration } from '../../../runtime/declaration.ts';
import { budget } from '../../../values/budget.ts';

const require = createRequire(import.meta.url);

let crypto: typeof import('node:crypto') | undefined;

/** In hexadecimal. A string is taken as UTF-8. */
export function hexDigest(algorithm: string, data: string | Uint8Array): string {
  budget.step(data.length >> 4);
  crypto ??= require('node:crypto') as typeof import('node:crypto');
  return crypto.createHash(algorithm).update(data).digest('hex');
}

function digestFunction(name: string, algorithm: string, start: string): FunctionDeclaration {
  return {
    name,
    summary: `Gives the ${algorithm} digest of a string, in hexadecimal.`,
    example: [`${name}('abc')[0, 8]`, `'${start}'`],
    legacyArguments: true,
    overloads: [
      { parameters: ['String text'], returns: 'String', body: (_call, text: string) => hexDigest(algorithm, text) },
    ],
  };
}

export const DIGEST_FUNCTIONS: readonly FunctionDeclaration[] = [
  digestFunction('md5', 'MD5', '90015098'),
  digestFunction('sha1', 'SHA1', 'a9993e36'),
  digestFunction('sha256', 'SHA256', 'ba7816bf'),
  digestFunction('digest', 'SHA256', 'ba7816bf'),
];

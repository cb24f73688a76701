import type { FunctionDeclaration, Overload } from '../../../runtime/declaration.ts';
import { rubyToS } from '../../../values/ruby-text.ts';
import { Sensitive } from '../../../values/sensitive.ts';
import type { Value } from '../../../values/value.ts';
import { hexDigest } from '../../core/system/digests.ts';
import { type Change, changed } from './overloads.ts';

const CRC32_POLYNOMIAL = 0xedb88320;

/** In hexadecimal, without leading zeros. Node's own `zlib.crc32` is missing before 20.15. */
function crc32(text: string): string {
  let remainder = ~0;
  for (const byte of Buffer.from(text)) {
    remainder ^= byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (CRC32_POLYNOMIAL & -(remainder & 1));
  }
  return (~remainder >>> 0).toString(16);
}

function summing(checksum: Change): Overload[] {
  return [
    {
      parameters: ['Variant[ScalarData, Sensitive[ScalarData], Binary, Sensitive[Binary]] data'],
      returns: 'String',
      body: (_call, data: Value) => changed(rubyToS(data instanceof Sensitive ? data.unwrap() : data), checksum),
    },
  ];
}

export const CHECKSUM_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'stdlib::crc32',
    summary: "Gives the CRC-32 of a value's text in hexadecimal. The value may be Sensitive.",
    example: ["stdlib::crc32('123456789')", "'cbf43926'"],
    overloads: summing(crc32),
  },
  {
    name: 'stdlib::sha256',
    summary: "Gives the SHA-256 digest of a value's text in hexadecimal. The value may be Sensitive.",
    example: ["stdlib::sha256(Sensitive('abc'))[0, 8]", "'ba7816bf'"],
    overloads: summing((text) => hexDigest('SHA256', text)),
  },
];

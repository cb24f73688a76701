import { leadingInteger, truncate } from '../../../formats/printf/ruby-numbers.ts';
import type { Call, FunctionDeclaration } from '../../../runtime/declaration.ts';
import { fail } from '../../../syntax/diagnostic.ts';
import { lowerCase } from '../../../values/characters.ts';
import { Hash } from '../../../values/hash.ts';
import { Float, integer, type Numeric } from '../../../values/numbers.ts';
import { RubyRandom } from '../../../values/random.ts';
import { rubyToS } from '../../../values/ruby-text.ts';
import { joinTexts } from '../../../values/text.ts';
import { isList, isTruthy, type Value } from '../../../values/value.ts';
import { hexDigest } from './digests.ts';

/** The fact `networking.fqdn`, or undef. */
export function fqdnOf(call: Call): Value {
  const facts = call.variable('::facts');
  const networking = facts instanceof Hash ? facts.get('networking') : undefined;
  return (networking instanceof Hash ? networking.get('fqdn') : undefined) ?? null;
}

function wholePart(limit: Numeric | string): bigint {
  if (typeof limit !== 'string') return BigInt(limit instanceof Float ? truncate(limit.value) : limit);
  return leadingInteger(limit);
}

export function seedText(part: Value): string {
  return isList(part) ? joinTexts(part, seedText, ':') : rubyToS(part);
}

export const FQDN_RAND: FunctionDeclaration = {
  name: 'fqdn_rand',
  summary: "Gives a whole number below a limit that looks random, but depends only on the node's name and a seed.",
  example: ['fqdn_rand(1000000)', '206892'],
  legacyArguments: true,
  overloads: [
    {
      parameters: ['Variant[Numeric, String] limit', 'Any seed?', 'Any downcase?', 'Any ...ignored'],
      returns: 'Integer',
      body: (call, given: Numeric | string, seed: Value = '', downcase: Value = false) => {
        const limit = wholePart(given);
        if (limit < 1n) fail('bad-argument', 'fqdn_rand() needs a limit of 1 or more');
        const fqdn = rubyToS(fqdnOf(call));
        const text = seedText([isTruthy(downcase) ? lowerCase(fqdn) : fqdn, integer(limit), seed]);
        return integer(new RubyRandom(BigInt(`0x${hexDigest('MD5', text)}`)).below(limit));
      },
    },
  ],
};

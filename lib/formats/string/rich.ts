import { isUtf8 } from 'node:buffer';
import { fail } from '../../syntax/diagnostic.ts';
import { PuppetType } from '../../types/type.ts';
import { Binary } from '../../values/binary.ts';
import { quoteString } from '../../values/quote.ts';
import { Regexp } from '../../values/regexp/regexp.ts';
import { DEFAULT, type RichValue } from '../../values/rich.ts';
import { inspectBytes, rubyInspect } from '../../values/ruby-text.ts';
import { SemVer } from '../../values/semver.ts';
import { SemVerRange } from '../../values/semver-range.ts';
import { Uri } from '../../values/uri.ts';
import { fitText } from '../printf/layout.ts';
import { type Format, refuseLetter } from './format.ts';

export function quotedIf(quoted: boolean, text: string): string {
  return quoted ? rubyInspect(text) : text;
}

export function formatRich(value: RichValue, format: Format, alternate: boolean): string {
  if (value instanceof Binary && format.letter === 'p') return `Binary("${fitText(value.toText(), format)}")`;
  return fitText(
    value instanceof Binary ? binaryText(value, format, alternate) : richText(value, format, alternate),
    format,
  );
}

function richText(value: RichValue, format: Format, alternate: boolean): string {
  const { letter } = format;
  const letters = value === DEFAULT ? 'dDsp' : 'sp';
  if (!letters.includes(letter)) refuseLetter(value, format, letters);
  if (value === DEFAULT) return quotedIf(alternate, letter === 'D' ? 'Default' : 'default');
  if (letter === 'p') {
    if (value instanceof Uri) return `URI(${quoteString(value.toText())})`;
    return value instanceof SemVer || value instanceof SemVerRange ? value.identity() : rubyInspect(value);
  }
  if (value instanceof Regexp) return alternate ? quoteString(value.toPattern()) : value.toPattern();
  if (value instanceof Uri && alternate) return quoteString(value.toText());
  return quotedIf(alternate && value instanceof PuppetType, value.toText());
}

function binaryText(value: Binary, format: Format, alternate: boolean): string {
  switch (format.letter) {
    case 's':
      if (alternate) return inspectBytes(value.bytes);
      if (isUtf8(value.bytes)) return value.buffer.toString();
      return fail('bad-conversion', 'This Binary is not UTF-8 text', "The format '%#s' escapes its bytes.");
    case 'b':
      return quotedIf(alternate, value.toText().replace(/.{1,60}/g, '$&\n'));
    case 'B':
      return quotedIf(alternate, value.toText());
    case 'u':
      return quotedIf(alternate, value.toText().replaceAll('+', '-').replaceAll('/', '_'));
    case 't':
      return quotedIf(alternate, 'Binary');
    case 'T':
      return quotedIf(alternate, 'BINARY');
    default:
      return refuseLetter(value, format, 'bButTsp');
  }
}

import { fail } from '../../syntax/diagnostic.ts';
import { ArrayType, HashType } from '../../types/collections.ts';
import { isAssignable } from '../../types/index.ts';
import { ANY } from '../../types/plain.ts';
import { PuppetType } from '../../types/type.ts';
import { Hash } from '../../values/hash.ts';
import { quoteString } from '../../values/quote.ts';
import { describeKind, typeNameOf } from '../../values/text.ts';
import type { Value } from '../../values/value.ts';
import type { Directive } from '../printf/layout.ts';

/** How `String()` writes one value. The optional parts are for arrays and hashes. */
export interface Format extends Directive {
  readonly separator?: string;
  readonly keySeparator?: string;
  readonly elementFormats?: FormatMap;
}

export type FormatMap = readonly (readonly [PuppetType, Format])[];

const DIRECTIVE = /^%([\s[+#0{<(|-]*)([1-9]\d*)?(?:\.(\d+))?([a-zA-Z])$/;
const SETTINGS: readonly Value[] = ['format', 'separator', 'separator2', 'string_formats'];

export function plainFormat(letter: string): Format {
  return { flags: '', width: 0, precision: undefined, letter };
}

function badFormat(problem: string, hint?: string): never {
  return fail('bad-format', `The format given to String() ${problem}`, hint);
}

export function parseFormat(text: string): Format {
  const [, flags, width, precision, letter] =
    DIRECTIVE.exec(text) ??
    badFormat('is not one directive', "Write '%<flags><width>.<precision><letter>', like '%-8.2f'");
  if (new Set(flags).size < flags.length) badFormat('repeats a flag');
  if (/[[{<(|].*[[{<(|]/s.test(flags)) badFormat('has more than one delimiter');
  return {
    flags,
    width: Number(width ?? 0),
    precision: precision === undefined ? undefined : Number(precision),
    letter,
  };
}

/** The formats of a call of `String()`. */
export function parseCallFormats(formats: Hash): FormatMap {
  const map = parseFormatMap(formats);
  // Elements that `string_formats` leaves out keep their usual `%p` only if it refines the usual format of every Array
  // or every Hash, and no wider type has replaced that. Otherwise they are written with `%s`.
  const refinesUsual = (type: PuppetType) =>
    [new ArrayType(), new HashType()].some((usual) => usual.identity() === type.identity()) &&
    !map.some(([other]) => isAssignable(other, type) && !isAssignable(type, other));
  return map.map(([type, format]) => {
    if (!format.elementFormats || refinesUsual(type)) return [type, format];
    return [type, { ...format, elementFormats: [[ANY, plainFormat('s')], ...format.elementFormats] }];
  });
}

function parseFormatMap(formats: Value): FormatMap {
  if (!(formats instanceof Hash)) badFormat(`needs a Hash of types to formats, not ${describeKind(formats)}`);
  return formats.entries().map(([type, format]) => {
    if (!(type instanceof PuppetType)) badFormat(`needs types as its keys, not ${describeKind(type)}`);
    if (typeof format === 'string') return [type, parseFormat(format)];
    if (!(format instanceof Hash)) badFormat(`needs a String or a Hash for each type, not ${describeKind(format)}`);
    return [type, parseSettings(format)];
  });
}

function parseSettings(settings: Hash): Format {
  if (!settings.keys().every((key) => SETTINGS.includes(key))) {
    badFormat('has an unknown setting', `The settings are ${SETTINGS.join(', ')}`);
  }
  const elementFormats = settings.get('string_formats') ?? null;
  return {
    ...parseFormat(textSetting(settings, 'format') ?? badFormat("needs the setting 'format'")),
    separator: textSetting(settings, 'separator'),
    keySeparator: textSetting(settings, 'separator2'),
    elementFormats: elementFormats === null ? undefined : parseFormatMap(elementFormats),
  };
}

function textSetting(settings: Hash, name: string): string | undefined {
  const setting = settings.get(name) ?? undefined;
  if (setting === undefined || typeof setting === 'string') return setting;
  return badFormat(`needs a String for '${name}', not ${describeKind(setting)}`);
}

/** The format of the narrowest type that the value has. */
export function formatFor(value: Value, formats: FormatMap | undefined): Format | undefined {
  if (!formats) return undefined;
  let best: FormatMap[number] | undefined;
  for (const entry of formats) {
    if (entry[0].isInstance(value) && (!best || isAssignable(best[0], entry[0]))) best = entry;
  }
  return best?.[1];
}

export function refuseLetter(value: Value, { letter }: Format, letters: string): never {
  const problem = `cannot be ${quoteString(`%${letter}`)} for the type ${typeNameOf(value)}`;
  return badFormat(problem, `Its format letters are ${[...letters].join(', ')}`);
}

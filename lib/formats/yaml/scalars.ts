import { Float, integer, readBigInt } from '../../values/numbers.ts';
import type { Value } from '../../values/value.ts';

const INTEGER = /^([-+]?)(0b[01_,]+|0[0-7_,]+|0|[1-9](?:[,_]?\d)*|0x[\da-fA-F_,]+)$/;
/** The usual kind, which needs no BigInt. */
const SMALL_INTEGER = /^[1-9]\d{0,14}$/;
const FLOAT = /^[-+]?(?:\d[\d_,]*)?\.\d*(?:[eE][-+]\d+)?$/;
const SEXAGESIMAL = /^[-+]?\d[\d_]*(?::[0-5]?\d){1,2}(\.[\d_]*)?$/;
const TIME = /^-?\d{4}-\d\d?-\d\d?(?:[Tt]|\s+)\d\d?:\d\d:\d\d(?:\.\d*)?(?:\s*(?:Z|[-+]\d\d?:?(?:\d\d)?))?$/;
const DATE = /^\d{4}-(?:1[012]|0?\d)-(?:[12]\d|3[01]|0?\d)$/;

/** What an unquoted scalar means to Ruby's YAML 1.1 reader. A date or time stays text, and a symbol is its name. */
export function resolvePlain(text: string): Value {
  if (SMALL_INTEGER.test(text)) return Number(text);
  if (/^(?:|~|null)$/i.test(text)) return null;
  if (/^(?:true|yes|on)$/i.test(text)) return true;
  if (/^(?:false|no|off)$/i.test(text)) return false;
  if (isSymbol(text)) return /^:(["'])(.*)\1/.exec(text)?.[2] ?? text.slice(1);
  return /^[-+.\d]/.test(text) ? (resolveNumber(text) ?? text) : text;
}

export function isSymbol(text: string): boolean {
  return /^:./.test(text);
}

/** Whether Ruby takes this unquoted scalar for a Date or a Time, which may be one that does not exist. */
export function isDateOrTime(text: string): boolean {
  return TIME.test(text) || DATE.test(text);
}

/** Ruby leaves the likes of `0000-00-00` as Strings. In a time, it lets a day run over into the next month. */
export function isRealDateOrTime(text: string): boolean {
  if (!isDateOrTime(text)) return false;
  const [year, month, day, hour, minute, second] = (text.match(/\d+/g) as string[]).map(Number);
  if (month < 1 || month > 12 || day < 1 || day > 31) return false;
  if (hour === undefined) return new Date(Date.UTC(2000 + (year % 400), month - 1, day)).getUTCDate() === day;
  return hour === 24 ? minute === 0 && second === 0 : hour < 24 && minute < 60 && second <= 60;
}

function resolveNumber(text: string): Value | undefined {
  const whole = INTEGER.exec(text);
  if (whole) {
    const digits = withoutSeparators(whole[2]).replace(/^0(?=\d)/, '0o');
    if (/^0[bx]$/.test(digits)) return undefined;
    return integer(whole[1] === '-' ? -readBigInt(digits) : readBigInt(digits));
  }
  if (FLOAT.test(text)) {
    const value = Number(withoutSeparators(text));
    return Number.isNaN(value) ? undefined : new Float(value);
  }
  if (/^[-+]?\.inf$/i.test(text)) return new Float((text[0] === '-' ? -1 : 1) * Number.POSITIVE_INFINITY);
  if (/^\.nan$/i.test(text)) return new Float(Number.NaN);
  const clock = SEXAGESIMAL.exec(text);
  return clock ? resolveSexagesimal(text, clock[1] !== undefined) : undefined;
}

/** Ruby takes the first part as hours even when there are only two, and gives the sign to that part alone. */
function resolveSexagesimal(text: string, hasFraction: boolean): Value {
  const parts = text.split(':').map((part) => withoutSeparators(part.replace(/(?:__|(?<=\.)_).*/, '')));
  if (hasFraction) return new Float(parts.reduce((sum, part, at) => sum + Number(part) * 60 ** (2 - at), 0));
  return integer(parts.reduce((sum, part, at) => sum + readBigInt(part) * 60n ** BigInt(2 - at), 0n));
}

function withoutSeparators(text: string): string {
  return text.replace(/[_,]/g, '');
}

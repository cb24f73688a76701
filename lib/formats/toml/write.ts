import { fail } from '../../syntax/diagnostic.ts';
import { budget } from '../../values/budget.ts';
import { compareStrings } from '../../values/characters.ts';
import { Hash } from '../../values/hash.ts';
import { compareNumbers, isNumeric } from '../../values/numbers.ts';
import { RichValue } from '../../values/rich.ts';
import { rubyInspect, rubyToS } from '../../values/ruby-text.ts';
import { describeKind, joinTexts } from '../../values/text.ts';
import { isList, type List, type Value } from '../../values/value.ts';
import { maxNesting, nestedTooDeeply } from '../data-error.ts';

/** One bare line is enough for stdlib to leave a whole key unquoted. */
const BARE_KEY = /^[\w-]*\n|\n[\w-]*\n|(?:^|\n)[\w-]+$|^$/;
/** Puppet writes other rich values as Ruby objects, with their addresses in memory. */
const WRITABLE_TYPES = new Set(['Float', 'Default', 'Regexp', 'SemVer', 'SemVerRange', 'Sensitive', 'URI']);

/** What stdlib's `to_toml` gives. Values are in Ruby's notation, which is not always TOML: undef is `nil`. */
export function writeToml(data: Hash): string {
  return table(data, [], false);
}

/** Plain values come first, then tables, then arrays of tables, each sorted by key. */
function table(hash: Hash, path: List, isArrayItem: boolean): string {
  budget.step(hash.size + 1);
  if (path.length >= maxNesting()) fail('limit', nestedTooDeeply());
  const pairs: [Value, Value][] = [];
  const tables: [Value, Hash][] = [];
  const arrays: [Value, List][] = [];
  for (const [key, value] of hash.entries().sort(([left], [right]) => compareKeys(left, right))) {
    if (value instanceof Hash) tables.push([key, value]);
    else if (isList(value) && value[0] instanceof Hash) arrays.push([key, value]);
    else pairs.push([key, value]);
  }
  const needsHeader = path.length > 0 && (pairs.length > 0 || hash.size === 0);
  const name = joinTexts(path, keyText, '.');
  return budget.text(
    (isArrayItem ? `[[${name}]]\n` : needsHeader ? `[${name}]\n` : '') +
      joinTexts(pairs, ([key, value]) => `${keyText(key)} = ${valueText(value)}\n`, '') +
      joinTexts(tables, ([key, value]) => table(value, [...path, key], false), '') +
      joinTexts(arrays, ([key, items]) => arrayOfTables(items, [...path, key]), ''),
  );
}

function arrayOfTables(items: List, path: List): string {
  const itemText = (item: Value): string =>
    item instanceof Hash
      ? table(item, path, true)
      : fail('not-serializable', `A TOML array that starts with a Hash can't also hold ${describeKind(item)}`);
  return joinTexts(items, itemText, '');
}

function compareKeys(left: Value, right: Value): number {
  if (typeof left === 'string' && typeof right === 'string') return compareStrings(left, right);
  if (isNumeric(left) && isNumeric(right)) return compareNumbers(left, right);
  return fail(
    'not-serializable',
    `TOML keys are sorted, which ${describeKind(left)} and ${describeKind(right)} can't be`,
  );
}

function keyText(key: Value): string {
  const text = rubyToS(key);
  if (BARE_KEY.test(text)) return text;
  if (typeof key === 'string') return `"${key.replaceAll('"', '\\"')}"`;
  return fail('not-serializable', `A TOML key can't be ${describeKind(key)}`);
}

function valueText(value: Value): string {
  if (typeof value === 'string') return rubyInspect(value).replace(/\\(?=#[{$@])/g, '');
  checkWritable(value);
  const isRegexp = value instanceof RichValue && value.typeName === 'Regexp';
  return rubyInspect(isRegexp ? rubyInspect(value) : value);
}

function checkWritable(value: Value): void {
  budget.step();
  if (isList(value)) value.forEach(checkWritable);
  else if (value instanceof Hash) value.entries().forEach(checkWritable);
  else if (value instanceof RichValue && !WRITABLE_TYPES.has(value.typeName)) {
    const message = `TOML has no form for ${describeKind(value)}, which Puppet writes as a Ruby object`;
    fail('unsupported', message, 'Convert it to a String first.');
  }
}

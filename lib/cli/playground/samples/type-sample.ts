import { ArrayType, HashType, isOptionalMember, StructType, TupleType } from '../../../types/collections.ts';
import type { Range, Size } from '../../../types/range.ts';
import { EnumType, FloatType, IntegerType, PatternType, StringType } from '../../../types/scalars.ts';
import type { PuppetType } from '../../../types/type.ts';
import { branchesOf } from '../../../types/unions.ts';
import { SensitiveType } from '../../../types/wrappers.ts';
import { budget } from '../../../values/budget.ts';
import { Hash } from '../../../values/hash.ts';
import { Float, integer } from '../../../values/numbers.ts';
import { doubleQuoteString } from '../../../values/quote.ts';
import { Regexp } from '../../../values/regexp/regexp.ts';
import { DEFAULT } from '../../../values/rich.ts';
import { Sensitive } from '../../../values/sensitive.ts';
import { toText } from '../../../values/text.ts';
import type { Value } from '../../../values/value.ts';
import { textsLike } from './pattern-sample.ts';

/** A value, and the Puppet code for it. */
export interface Sample {
  readonly value: Value;
  readonly text: string;
}

/** The aliases being worked out around this point. One that is met again gives nothing, which ends the recursion. */
type Open = readonly PuppetType[];

const LARGEST_SIZE = 200;
const USUAL_TEXTS = [
  'example',
  '/srv/example',
  'https://example.com',
  'http://example.com',
  'host.example.com',
  '192.0.2.1',
  '192.0.2.0/24',
  '2001:db8::1',
  '2001:db8::/32',
  'user@example.com',
  '0644',
  '1.0.0',
];
/** Where a name says more than its definition, which would also take a bare word or 1. */
const BY_NAME: readonly [RegExp, Sample][] = [
  [/port\b/i, plain(8080)],
  [/::(host|fqdn)/i, text('host.example.com')],
];
const OF_ANY_KIND: readonly Sample[] = [
  text('example'),
  plain(1),
  plain(true),
  plain(false),
  { value: [], text: '[]' },
  { value: Regexp.of('example'), text: '/example/' },
  { value: DEFAULT, text: 'default' },
  { value: null, text: 'undef' },
];

/** A value that the type takes, if one can be found. */
export function sampleOf(type: PuppetType, open: Open = []): Sample | undefined {
  for (const sample of samplesOf(type, open)) return sample;
  return undefined;
}

/** The most telling first. */
function* samplesOf(type: PuppetType, open: Open): Generator<Sample> {
  if (open.includes(type)) return;
  for (const candidates of [candidatesFor(type, open), OF_ANY_KIND]) {
    for (const sample of candidates) {
      budget.step();
      if (type.isInstance(sample.value)) yield sample;
    }
  }
}

function* candidatesFor(type: PuppetType, open: Open): Generator<Sample> {
  if (type.resolved !== type) {
    yield* BY_NAME.flatMap(([name, sample]) => (name.test(type.name) ? sample : []));
    yield* samplesOf(type.resolved, [...open, type]);
  } else if (type instanceof EnumType) yield* type.values.map(text);
  else if (type instanceof IntegerType) yield* integersIn(type.range);
  else if (type instanceof FloatType) yield plain(new Float(Math.min(Math.max(1, type.range.min), type.range.max)));
  else if (type instanceof StringType) yield* textsOfSize(type.size);
  else if (type instanceof PatternType)
    yield* [...USUAL_TEXTS, ...type.patterns.flatMap(({ source }) => textsLike(source))].map(text);
  else if (type instanceof SensitiveType) {
    const secret = sampleOf(type.type, open);
    if (secret) yield { value: new Sensitive(secret.value), text: `Sensitive(${secret.text})` };
  } else if (type instanceof ArrayType || type instanceof TupleType) yield list(itemsOf(type, open));
  else if (type instanceof HashType) yield hash(entriesOf(type, open));
  else if (type instanceof StructType) yield hash(membersOf(type, open));
  else yield* samplesOfAny(branchesOf(type) ?? [], open);
}

/** A usual text comes first, so that a path for Windows or Unix gets the one for Unix. */
function* samplesOfAny(branches: readonly PuppetType[], open: Open): Generator<Sample> {
  const firsts = branches.flatMap((branch) => sampleOf(branch, open) ?? []);
  yield* USUAL_TEXTS.filter((usual) => firsts.some(({ value }) => value === usual)).map(text);
  yield* firsts;
  for (const branch of branches) yield* samplesOf(branch, open);
}

function* integersIn({ min, max }: Range): Generator<Sample> {
  const first = BigInt(min > 1 ? min : max < 1 ? max : 1);
  for (let step = 0n; step < LARGEST_SIZE; step++) yield plain(integer(first + step));
}

/** Several, since the keys of a hash must differ. */
function* textsOfSize({ min, max }: Size): Generator<Sample> {
  for (let number = 1; number <= LARGEST_SIZE; number++) {
    const suffix = number === 1 ? '' : `${number}`;
    const word = 'example'.padEnd(Math.min(min, LARGEST_SIZE), 'x').slice(0, Math.max(0, max - suffix.length));
    yield text(word + suffix);
  }
}

function countIn({ min, max }: Size, wanted: number): number {
  return Math.min(Math.max(min, wanted), max, LARGEST_SIZE);
}

function itemsOf(type: ArrayType | TupleType, open: Open): Sample[] {
  const isArray = type instanceof ArrayType;
  const length = countIn(type.size, isArray ? 1 : type.types.length);
  return Array.from({ length }).flatMap(
    (_, index) => sampleOf(isArray ? type.element : type.typeAt(index), open) ?? [],
  );
}

function entriesOf(type: HashType, open: Open): [Sample, Sample][] {
  const item = sampleOf(type.value, open);
  if (!item) return [];
  const keys = new Map<string, Sample>();
  for (const key of samplesOf(type.key, open)) {
    if (keys.size === countIn(type.size, 1)) break;
    keys.set(key.text, key);
  }
  return [...keys.values()].map((key) => [key, item]);
}

function membersOf({ members }: StructType, open: Open): [Sample, Sample][] {
  return members.flatMap((member): [Sample, Sample][] => {
    const item = isOptionalMember(member) ? undefined : sampleOf(member.type, open);
    return item ? [[text(member.name), item]] : [];
  });
}

function plain(value: Value): Sample {
  return { value, text: toText(value) };
}

function text(value: string): Sample {
  return { value, text: /['\\\p{Cc}]/u.test(value) ? doubleQuoteString(value) : `'${value}'` };
}

function list(items: readonly Sample[]): Sample {
  return { value: items.map(({ value }) => value), text: `[${items.map(({ text }) => text).join(', ')}]` };
}

function hash(entries: readonly [Sample, Sample][]): Sample {
  return {
    value: Hash.from(entries.map(([key, item]) => [key.value, item.value])),
    text: `{${entries.map(([key, item]) => `${key.text} => ${item.text}`).join(', ')}}`,
  };
}

import { Hash } from '../values/hash.ts';
import { isNumeric } from '../values/numbers.ts';
import { describeKind, typeNameOf } from '../values/text.ts';
import { isList, type Value } from '../values/value.ts';
import { ArrayType, HashType, isOptionalMember, StructType, TupleType } from './collections.ts';
import { PuppetType, printParameter, unalias } from './type.ts';
import { branchesOf } from './unions.ts';
import { SensitiveType } from './wrappers.ts';

const LONGEST_TYPE = 160;
const LONGEST_VALUE = 60;

/** Why a value does not fit, as a clause to follow a subject: `at [3]['port'] must be Integer, but is undef`. */
export function describeMismatch(type: PuppetType, value: Value): string {
  return describeAt('', type, value);
}

function describeAt(path: string, type: PuppetType, value: Value): string {
  const leaves = leavesOf(type);
  const secret = leaves.some((leaf) => leaf instanceof SensitiveType);
  const shapes = leaves.filter((leaf) => hasShapeOf(leaf, value));
  const deeper = shapes.length === 1 && !secret ? describeInside(path, shapes[0], value) : undefined;
  return (
    deeper ?? `${at(path)}must be ${describeType(type)}, but is ${secret ? describeKind(value) : describeValue(value)}`
  );
}

function describeInside(path: string, type: PuppetType, value: Value): string | undefined {
  const into = (key: Value, wanted: PuppetType, item: Value) =>
    wanted.isInstance(item) ? undefined : describeAt(`${path}[${describeKey(key)}]`, wanted, item);
  if (isList(value) && (type instanceof ArrayType || type instanceof TupleType)) {
    const typeAt = (index: number) => (type instanceof ArrayType ? type.element : type.typeAt(index));
    const index = type.size.has(value.length) ? value.findIndex((item, each) => !typeAt(each).isInstance(item)) : -1;
    return index < 0 ? undefined : into(index, typeAt(index), value[index]);
  }
  if (!(value instanceof Hash)) return undefined;
  for (const [key, item] of value.entries()) {
    let wanted = type instanceof StructType ? type.member(key)?.type : undefined;
    if (type instanceof HashType) {
      if (!type.key.isInstance(key))
        return `${at(path)}has the key ${describeKey(key)}, but keys must be ${describeType(type.key)}`;
      wanted = type.value;
    }
    const found = wanted ? into(key, wanted, item) : `${at(path)}has the unexpected key ${describeKey(key)}`;
    if (found) return found;
  }
  if (!(type instanceof StructType)) return undefined;
  const missing = type.members.find((member) => !value.has(member.name) && !isOptionalMember(member));
  return missing && `${at(path)}lacks the key ${describeKey(missing.name)}`;
}

function leavesOf(type: PuppetType): PuppetType[] {
  const plain = unalias(type);
  return branchesOf(plain)?.flatMap(leavesOf) ?? [plain];
}

function hasShapeOf(type: PuppetType, value: Value): boolean {
  if (isList(value)) return type instanceof ArrayType || type instanceof TupleType;
  return value instanceof Hash && (type instanceof HashType || type instanceof StructType);
}

function at(path: string): string {
  return path === '' ? '' : `at ${path} `;
}

function shorten(text: string, longest: number): string {
  return text.length <= longest ? text : `${text.slice(0, longest)}…`;
}

function describeType(type: PuppetType): string {
  const full = type.toText();
  return full.length <= LONGEST_TYPE ? full : shorten(type.print(), LONGEST_TYPE);
}

function isShowable(value: Value): boolean {
  return typeof value === 'string' || typeof value === 'boolean' || isNumeric(value) || value instanceof PuppetType;
}

function describeKey(key: Value): string {
  return isShowable(key) ? shorten(printParameter(key, undefined), LONGEST_VALUE) : typeNameOf(key);
}

function describeValue(value: Value): string {
  if (isShowable(value)) return `the ${typeNameOf(value)} ${describeKey(value)}`;
  if (isList(value)) return `an Array of size ${value.length}`;
  return value instanceof Hash ? `a Hash of size ${value.size}` : describeKind(value);
}

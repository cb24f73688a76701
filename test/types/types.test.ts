import { describe, expect, it } from 'vitest';
import {
  AliasType,
  ArrayType,
  builtinType,
  describeMismatch,
  elementsOf,
  fitsTemplateParameter,
  IntegerType,
  isAssignable,
  type PuppetType,
  SensitiveType,
  StructType,
  VariantType,
} from '../../lib/types/index.ts';
import { Range } from '../../lib/types/range.ts';
import { INTEGER, STRING } from '../../lib/types/scalars.ts';
import { Hash } from '../../lib/values/hash.ts';

const port = new IntegerType(new Range(1, 65535));

function tree(name: string, leaf: PuppetType) {
  const alias: AliasType = new AliasType(name, () => new VariantType([leaf, new ArrayType(alias)]));
  return alias;
}

describe('an alias', () => {
  it('may be recursive', () => {
    expect(tree('Ports', port).isInstance([1, [[2]]])).toBe(true);
    expect(tree('Ports', port).isInstance([1, [[0]]])).toBe(false);
    expect(isAssignable(tree('Numbers', INTEGER), tree('Ports', port))).toBe(true);
    expect(isAssignable(tree('Ports', port), tree('Numbers', INTEGER))).toBe(false);
    expect(tree('Names', STRING).toText()).toBe('Names = Variant[String, Array[Names]]');
  });

  it('is refused when it only leads back to itself', () => {
    const first: AliasType = new AliasType('First', () => new AliasType('Second', () => first));
    expect(() => first.isInstance(1)).toThrow('refers only to itself');
  });

  it('ignores a branch that leads back to itself', () => {
    const loop: AliasType = new AliasType('Loop', () => new VariantType([loop, port]));
    expect([loop.isInstance(80), loop.isInstance('80')]).toEqual([true, false]);
  });

  it('is resolved again after a failure', () => {
    let tries = 0;
    const alias = new AliasType('Late', () => {
      if (tries++ === 0) throw new Error('not loaded');
      return port;
    });
    expect(() => alias.resolved).toThrow('not loaded');
    expect(alias.resolved).toBe(port);
  });
});

describe('describeMismatch', () => {
  const servers = new ArrayType(new StructType([{ name: 'port', type: port }]));

  it.each([
    [Hash.of({ port: 'x' }), "at [0]['port'] must be Integer[1, 65535], but is the String 'x'"],
    [Hash.of({}), "at [0] lacks the key 'port'"],
    [Hash.of({ port: 1, prot: 2 }), "at [0] has the unexpected key 'prot'"],
  ])('names the path to the wrong element %#', (server, message) => {
    expect(describeMismatch(servers, [server])).toBe(message);
  });

  it('hides a value that should have been Sensitive', () => {
    expect(describeMismatch(new SensitiveType(STRING), 'hunter2')).toBe('must be Sensitive[String], but is a String');
  });
});

it('iterates over an Integer range only when it has both ends', () => {
  expect([elementsOf(port)?.length, elementsOf(port)?.at(79)]).toEqual([65535, 80]);
  expect(elementsOf(INTEGER)).toBeUndefined();
});

it('points from Object to Struct', () => {
  expect(() => builtinType('Object')).toThrow(expect.objectContaining({ code: 'unsupported' }));
});

it("lets any value through a bare Optional in a template's parameters", () => {
  const optionals = new ArrayType(builtinType('Optional'));
  expect(optionals.isInstance([4])).toBe(false);
  expect([fitsTemplateParameter(optionals, [4]), fitsTemplateParameter(optionals, 4)]).toEqual([true, false]);
});

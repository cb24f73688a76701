import { globSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { RULES } from '../../lib/lint/rules.ts';
import { CODES } from '../../lib/syntax/codes.ts';

const CATALOGUE = 'lib/syntax/codes.ts';
const codes = Object.keys(CODES);
const sources = globSync('{lib,functions,playground}/**/*.ts')
  .filter((path) => path !== CATALOGUE && !path.startsWith('lib/lint/rules/'))
  .map((path) => ({ path, text: readFileSync(path, 'utf8') }));

const matchesOf = (pattern) => sources.flatMap(({ text }) => [...text.matchAll(pattern)].map((match) => match[1]));

describe('the catalogue of codes', () => {
  it('has no code that nothing gives', () => {
    // As an argument, a field or a default. A comparison, or a list of codes to look for, gives none.
    const given = new Set(matchesOf(/(?<=(?:[(,?:]|\s=)\s*)'([a-z0-9-]+)'(?!(?:, '[a-z-]+')*\])/g));
    expect(codes.filter((code) => !given.has(code))).toEqual([]);
  });

  it("has the code of each diagnostic that is written as an object, where the compiler can't check it", () => {
    const written = matchesOf(/\bcode: '([^']*)'/g);
    expect(written).toContain('internal');
    const known = [...codes, ...RULES.map(({ code }) => code)];
    expect(written.filter((code) => !known.includes(code))).toEqual([]);
  });

  it('is in alphabetical order', () => {
    expect(codes).toEqual(codes.toSorted());
  });

  it('is not loaded by the engine, the service or a handler', () => {
    const loading = sources.filter(({ text }) => /^import (?!type )[^;]*(?:syntax|\.)\/codes\.ts'/m.test(text));
    expect(loading.map(({ path }) => path).filter((path) => !path.startsWith('lib/cli/'))).toEqual([]);
  });
});

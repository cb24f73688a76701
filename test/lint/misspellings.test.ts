import { expect, test } from 'vitest';
import { Spellings } from '../../lib/environment/lint/misspellings.ts';

const modules = new Spellings(['apache', 'nginx', 'ntp']);

test.each(['apach', 'apachee', 'apacge', 'aapche', 'ngixn', 'pache'])('%s is a slip for a module', (name) => {
  expect(modules.hasOneNear(name)).toBe(true);
});

test.each(['apache', 'ftp', 'pachea', 'apxxhe'])('%s is not', (name) => {
  expect(modules.hasOneNear(name)).toBe(false);
});

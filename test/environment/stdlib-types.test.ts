import { expect, test } from 'vitest';
import { createEpp } from '../../lib/index.ts';
import { folderWith } from '../support/cli.ts';

const render = (source, modules) => createEpp({ modulepath: [folderWith(modules)] }).render({ source });

test("without the module, stdlib's functions work, and its types say that they need it", () => {
  expect(render('<%= stdlib::to_json([1]) %>', {}).output).toBe('[1]');
  expect(render("<%= 'a' =~ Stdlib::Host %>", {}).diagnostics).toMatchObject([
    { code: 'unknown-type', hint: expect.stringMatching(/Only stdlib's functions are built in.*puppetlabs-stdlib/) },
  ]);
});

test('with the module, its types work, and a misspelt one gets a suggestion', () => {
  const modules = { 'stdlib/types/host.pp': 'type Stdlib::Host = String[1]' };
  expect(render("<%= 'a' =~ Stdlib::Host %>", modules).output).toBe('true');
  expect(render("<%= 'a' =~ Stdlib::Hots %>", modules).diagnostics).toMatchObject([
    { code: 'unknown-type', hint: expect.stringMatching(/^Did you mean .*Stdlib::Host/) },
  ]);
});

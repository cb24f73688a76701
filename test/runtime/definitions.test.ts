import { expect, test } from 'vitest';
import { createEpp } from '../../lib/index.ts';
import { folderWith } from '../support/cli.ts';

function render(files: Record<string, string>, source: string, classes?: string[]): string | undefined {
  const { output, diagnostics } = createEpp({ modulepath: [folderWith(files)] }).render({ source, classes });
  return output ?? diagnostics.at(-1)?.code;
}

test('return() ends a template, and not the function that renders it', () => {
  const files = {
    'app/templates/early.epp': "lost<% return('given') %>",
    'app/functions/wrap.pp': "function app::wrap() { ['before', epp('app/early.epp')] }",
  };
  expect(render(files, '<%= app::wrap() %>')).toBe('[before, given]');
});

test('an alias of an Array is the type of each of the remaining arguments', () => {
  const files = {
    'app/types/names.pp': 'type App::Names = Array[String]',
    'app/functions/all.pp': 'function app::all(App::Names *$lists) { $lists }',
  };
  expect(render(files, "<%= app::all(['a'], ['b']) %>")).toBe('[[a], [b]]');
  expect(render(files, "<%= app::all('a') %>")).toBe('type-mismatch');
});

test.each(['name', 'title', 'module_name', 'caller_module_name'])('a class cannot assign $%s', (name) => {
  const files = { 'app/manifests/init.pp': `class app { $${name} = 1 }` };
  expect(render(files, '', ['app'])).toBe('reassigned-variable');
});

import { vi } from 'vitest';
import { RubyTemplate } from '../../lib/ruby/erb.ts';
import { sandboxWith } from './sandbox.ts';

export const VARIABLES = `
  $text = 'Alpha beta,gamma' $blank = '' $spaced = " a\\tb \\n" $accented = 'zéß𝒳' $digits = '42'
  $count = 7 $negative = -3 $ratio = 2.5 $huge = 9007199254740993 $yes = true $no = false $nothing = undef
  $list = ['b', 'a', 'c', 'a'] $numbers = [3, -1, 20] $nested = [['y', 2], [], ['x', [1, undef]]] $none = []
  $hash = { 'b' => 2, 'a' => 1, 'c' => undef } $rows = { 'web' => { 'port' => 80 }, 'db' => { 'port' => 5432 } }
  $secret = Sensitive('hush') $type = Integer $fallback = default`;

const FACTS = { os: { family: 'Debian' }, 'odd-name': 'odd' };

/** For each template, what the direct renderer gives, and what Ruby gives. Each is undefined if it gives no text. */
export function bothWays(templates) {
  const results = [];
  const spy = vi.spyOn(RubyTemplate.prototype, 'render').mockImplementation(function (call, render, name) {
    const result = { template: templates[results.length], direct: this.renderDirectly(call, render), ruby: undefined };
    results.push(result);
    try {
      result.ruby = this.renderInRuby(call, render, name);
    } catch (error) {
      if (error.code === 'limit') throw error;
    }
    return '';
  });
  try {
    const manifest = `${VARIABLES} $facts['templates'].each |$each| { inline_template($each) }`;
    const { diagnostics } = sandboxWith().epp.compile({ facts: { ...FACTS, templates }, manifest });
    if (results.length !== templates.length) throw new Error(diagnostics.at(-1).message);
  } finally {
    spy.mockRestore();
  }
  return results;
}

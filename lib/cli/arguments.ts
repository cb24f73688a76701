import { didYouMean } from '../syntax/suggest.ts';
import { Arguments, type Flags, misuse } from './command.ts';

/** Puppet takes `-` and `_` in a flag's name for the same thing. */
function spelling(name: string): string {
  return name.replaceAll('-', '_');
}

/** By hand, because a flag's value may start with a dash and names have two spellings, as in Puppet. */
export function parseArguments(words: readonly string[], flags: Flags): Arguments {
  const names = new Map(Object.keys(flags).map((name) => [`--${spelling(name)}`, name]));
  for (const [name, { short }] of Object.entries(flags)) if (short) names.set(`-${short}`, name);
  const given = new Map<string, (string | boolean)[]>();
  const positionals: string[] = [];
  const pending = [...words];
  for (let word = pending.shift(); word !== undefined; word = pending.shift()) {
    if (word === '--') positionals.push(...pending.splice(0));
    else if (!/^-./.test(word)) positionals.push(word);
    else {
      const [name, value] = readFlag(word, pending, names, flags);
      given.set(name, [...(given.get(name) ?? []), value]);
    }
  }
  return new Arguments(given, positionals);
}

function readFlag(
  word: string,
  pending: string[],
  names: Map<string, string>,
  flags: Flags,
): [string, string | boolean] {
  const [, written, attached] = /^(--[^=]*)(?:=(.*))?$/s.exec(word) ?? [
    word,
    word.slice(0, 2),
    word.slice(2) || undefined,
  ];
  const key = written.startsWith('--') ? `--${spelling(written.slice(2))}` : written;
  const negated = names.get(key.replace(/^--no_/, '--'));
  const name = names.get(key) ?? (negated && !flags[negated].value ? negated : undefined);
  if (name === undefined) {
    misuse(`There is no flag ${written}`, didYouMean(written.replace(/^--?(no-)?/, ''), Object.keys(flags), '--'));
  }
  const { value: placeholder, choices } = flags[name];
  if (!placeholder) return attached === undefined ? [name, names.has(key)] : misuse(`${written} takes no value`);
  const value = attached ?? pending.shift() ?? misuse(`${written} needs a value: ${written} ${placeholder}`);
  if (choices && !choices.includes(value)) misuse(`${written} is one of ${choices.join(', ')}, not '${value}'`);
  return [name, value];
}

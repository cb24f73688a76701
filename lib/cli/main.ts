#!/usr/bin/env node
import { diagnose } from '../engine/failure.ts';
import { didYouMean } from '../syntax/suggest.ts';
import { parseArguments } from './arguments.ts';
import { type Command, misuse } from './command.ts';
import { columns, helpFor } from './help.ts';
import { report } from './report.ts';
import { print } from './streams.ts';

const COMMANDS = new Map<string, { summary: string; load: () => Promise<{ command: Command }> }>([
  ['render', { summary: 'Render templates', load: () => import('./render.ts') }],
  ['batch', { summary: 'Answer JSON requests, one a line', load: () => import('./batch.ts') }],
  ['serve', { summary: 'Serve the HTTP API from local folders', load: () => import('./serve.ts') }],
]);

function overview(): string {
  const commands = columns([...COMMANDS].map(([name, { summary }]) => [name, summary]));
  return `Usage: epp COMMAND [FLAGS]\n\nCommands:\n${commands}\nFor a command's flags and examples: epp COMMAND --help\n`;
}

async function main([name, ...words]: readonly string[]): Promise<number> {
  let command: Command | undefined;
  try {
    if (name === undefined || ['--help', '-h', 'help'].includes(name)) {
      print(overview());
      return name === undefined ? 1 : 0;
    }
    const entry = COMMANDS.get(name) ?? misuse(`There is no command '${name}'`, didYouMean(name, COMMANDS.keys()));
    ({ command } = await entry.load());
    const args = parseArguments(words, { ...command.flags, help: { short: 'h', help: 'Show this help' } });
    if (!args.switch('help')) return await command.run(args);
    print(helpFor(name, command));
    return 0;
  } catch (thrown) {
    report([diagnose(thrown)]);
    return command?.troubleStatus ?? 1;
  }
}

main(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});

import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/cli.ts';

const SHOW_STATUS = 'echo $?';
const OMISSION = '…';

/**
 * The commands of a page's `console` blocks, each with the output and exit status that the page shows. A command goes on
 * over lines that start with `> `. It must succeed, unless `echo $?` follows it.
 */
export function stepsOf(page) {
  const blocks = [...readFileSync(join(ROOT, page), 'utf8').matchAll(/^```console\n(.*?)^```$/gms)];
  const steps = [];
  for (const text of blocks.flatMap(([, block]) => block.split(/^\$ /m).slice(1))) {
    const [typed] = text.match(/^.*\n(> .*\n)*/);
    const command = typed.replaceAll('\n> ', '\n').trimEnd();
    const output = text.slice(typed.length);
    if (command === SHOW_STATUS) steps.at(-1).status = Number(output);
    else steps.push({ command, output, status: 0 });
  }
  return steps;
}

/** Whether a command printed what a page shows, where a line of `…` stands for one or more lines. */
export function isShownAs(output, shown) {
  const parts = shown.split(new RegExp(`^${OMISSION}\n`, 'm'));
  return new RegExp(`^${parts.map(RegExp.escape).join('(?:.*\n)+')}$`).test(output);
}

/** Runs the commands in one shell, so that `cd` lasts, and gives what a terminal would show for each. */
export function runInOneShell(commands, options) {
  const script = ['exec 2>&1', ...commands.map((command) => `${command}\nprintf '\\0%d\\0' $?`)].join('\n');
  const { stdout, error } = spawnSync('sh', ['-c', script], { ...options, encoding: 'utf8' });
  if (error) throw error;
  const fields = stdout.split('\0');
  return commands.map((command, index) => ({
    command,
    output: fields[2 * index],
    status: Number(fields[2 * index + 1]),
  }));
}

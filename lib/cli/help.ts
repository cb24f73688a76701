import type { Command } from './command.ts';

export function columns(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}\n`).join('');
}

export function helpFor(name: string, command: Command): string {
  const flags = Object.entries(command.flags).map(([flag, { short, value, choices, help }]) => {
    const spelled = `${short ? `-${short}, ` : ''}--${flag}${value ? ` ${choices?.join('|') ?? value}` : ''}`;
    return [spelled, help] as const;
  });
  return [
    `Usage: epp ${name} ${command.usage}\n`,
    `${command.description}\n`,
    `Flags:\n${columns(flags)}`,
    `Examples:\n${command.examples.map((example) => `  ${example}\n`).join('')}`,
  ].join('\n');
}

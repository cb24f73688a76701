import type { Explanation } from '../../engine/explain/recorder.ts';
import { locationText, visible } from './diagnostics.ts';

/** What `--explain` prints for one template. */
export function formatExplanation(name: string, explanation: Explanation): string {
  return `${visible(name)} read:\n${dataSections(explanation)}${section('Templates', explanation.templates.map(nearby))}`;
}

/** The facts and the Hiera keys. */
export function dataSections({ facts, hiera }: Explanation): string {
  const width = hiera.reduce((widest, { key }) => Math.max(widest, key.length), 0);
  const keys = hiera.map(({ key, files, defaulted }) => {
    const absence = defaulted ? '(not set, so the default was used)' : '(not found)';
    return `${key.padEnd(width)}  ${files.map(nearby).join(', ') || absence}`;
  });
  return section('Facts', facts) + section('Hiera keys', keys);
}

export function nearby(file: string): string {
  return locationText({ file });
}

export function section(title: string, items: readonly string[]): string {
  if (items.length === 0) return `  ${title}: none\n`;
  return `  ${title}:\n${items.map((item) => `    ${visible(item)}\n`).join('')}`;
}

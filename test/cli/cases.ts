import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** A command line that runs in SITE, with what Puppet did. `{site}` stands for that folder's absolute path. */
export interface Case {
  readonly args: readonly string[];
  readonly stdin?: string;
  /** Why epp's exit status is 1 where Puppet's is 0. */
  readonly failsBecause?: string;
  puppet?: { stdout: string; status: number | null };
}

export const SITE = fileURLToPath(new URL('site', import.meta.url));
export const CASES_FILE = new URL('recorded.json', import.meta.url);

export function readCases(): Case[] {
  return JSON.parse(readFileSync(CASES_FILE, 'utf8'));
}

export function wordsOf({ args }: Case): string[] {
  return args.map((word) => word.replaceAll('{site}', SITE));
}

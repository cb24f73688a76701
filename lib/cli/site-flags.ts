import { delimiter, resolve } from 'node:path';
import type { Arguments, Flags } from './command.ts';

/** Where code and facts are. */
export const SITE_FLAGS: Flags = {
  modulepath: { value: 'DIRS', help: `Folders that hold modules, separated by '${delimiter}'` },
  factsdir: { value: 'DIR', help: 'A folder of <node>.json or <node>.yaml facts' },
};

export function modulepathOf(args: Arguments): string[] {
  return (args.text('modulepath') ?? '')
    .split(delimiter)
    .filter(Boolean)
    .map((folder) => resolve(folder));
}

// Puppet is only ever run through the corpus's adapters, which keep Facter off.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { CHILDREN } from './processes.ts';
import type { Sampler } from './timing.ts';

export interface Puppet {
  readonly version: string;
  /** The script that speaks the batch protocol. */
  readonly reference: string;
  /** The script that is `puppet epp`. */
  readonly command: string;
}

export interface WarmPuppet {
  readonly output: string;
  readonly sample: Sampler;
}

/** A string says why there is none. */
export function findPuppet(adapters: string): Puppet | string {
  const [reference, command] = [join(adapters, 'reference.rb'), join(adapters, 'puppet-epp')];
  if (!existsSync(reference) || !existsSync(command)) return 'the folder of adapters lacks reference.rb or puppet-epp';
  const script = 'print Puppet.version, " on Ruby ", RUBY_VERSION';
  const { status, stdout } = spawnSync('ruby', ['-rpuppet/version', '-e', script], { encoding: 'utf8' });
  return status === 0 ? { version: stdout, reference, command } : 'it is not installed';
}

/** Keeps a Ruby process waiting while `use` runs, so that its samples can alternate with ours. */
export async function withWarmPuppet<Result>(
  puppet: Puppet | undefined,
  words: readonly string[],
  use: (warm?: WarmPuppet) => Promise<Result>,
): Promise<Result> {
  if (!puppet) return use();
  const child = spawn('ruby', [join(CHILDREN, 'puppet.rb'), puppet.reference, ...words], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const next = async () => {
    const { done, value } = await lines.next();
    if (done) throw new Error('Puppet ended without an answer');
    return JSON.parse(value);
  };
  const sample = () => {
    child.stdin.write('\n');
    return next();
  };
  try {
    return await use({ output: await next(), sample });
  } finally {
    child.stdin.end();
  }
}

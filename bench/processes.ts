import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import type { Sampler } from './timing.ts';

export const CHILDREN: string = join(import.meta.dirname, 'children');

interface Options {
  readonly input?: string;
  readonly cwd?: string;
  readonly env?: Record<string, string>;
  /** The exit status that it must give. 0 by default. */
  readonly status?: number;
}

export interface Finished {
  readonly milliseconds: number;
  readonly stdout: string;
  readonly stderr: string;
}

export interface Metered extends Finished {
  readonly peakBytes: number;
  readonly cpuMicroseconds: number;
}

/** Times a whole process. It is asynchronous so that emulators in this process can answer it. */
export async function run([command, ...words]: readonly string[], options: Options = {}): Promise<Finished> {
  const { input, status: expected = 0, ...rest } = options;
  const started = performance.now();
  const child = spawn(command, words, rest);
  // A child that stops reading is reported by its status or its answers.
  child.stdin.on('error', () => {}).end(input);
  // Joining a long output is our work and not the child's, so it waits until the time is taken.
  const chunks: Buffer[] = [];
  child.stdout.on('data', (chunk) => chunks.push(chunk));
  const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  const milliseconds = performance.now() - started;
  if (status !== expected) throw new Error(`${command} ${words.join(' ')} exited with ${status}: ${stderr}`);
  return { milliseconds, stdout: Buffer.concat(chunks).toString(), stderr };
}

/** Runs Node, and adds the peak resident memory and the CPU time of all its threads. */
export async function runMetered(words: readonly string[], options?: Options): Promise<Metered> {
  const finished = await run([process.execPath, '--require', join(CHILDREN, 'meter.cjs'), ...words], options);
  return { ...finished, ...JSON.parse(finished.stderr.slice(finished.stderr.lastIndexOf('\n') + 1)) };
}

/** `check` sees the output of every run. */
export function wholeProcess(command: readonly string[], check?: (stdout: string) => void, input?: string): Sampler {
  return async () => {
    const { milliseconds, stdout } = await run(command, { input });
    check?.(stdout);
    return milliseconds;
  };
}

export const bareNode: Sampler = wholeProcess([process.execPath, '-e', '0']);

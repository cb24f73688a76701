import { setTimeout as sleep } from 'node:timers/promises';

/** Waits up to 25 ms, doubled for each earlier failure. The jitter keeps callers from returning together. */
export function backOff(failures: number): Promise<void> {
  return sleep(25 * 2 ** failures * (0.5 + Math.random() / 2));
}

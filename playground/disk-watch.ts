import type { Stamps } from '../lib/cli/playground/stamps.ts';
import { readStamps } from './api.ts';

const PAUSE_MS = 1000;
/** On a large site, looking takes a while. It gets no more than a tenth of a worker's time. */
const PAUSE_FACTOR = 9;
const LONGEST_PAUSE_MS = 10_000;

interface Watcher {
  environment(): string;
  onStamps(stamps: Stamps): void;
  onFailure(error: Error): void;
}

/** Keeps asking the server whether files have changed, while the page can be seen. */
export async function watchDisk(watcher: Watcher): Promise<never> {
  let wake = (): void => {};
  for (const event of ['focus', 'visibilitychange']) window.addEventListener(event, () => wake());
  for (let took = 0; ; ) {
    await new Promise<void>((resolve) => {
      wake = resolve;
      setTimeout(resolve, Math.min(Math.max(PAUSE_MS, took * PAUSE_FACTOR), LONGEST_PAUSE_MS));
    });
    if (document.hidden) continue;
    const [environment, start] = [watcher.environment(), performance.now()];
    const stamps = await readStamps(environment).catch(watcher.onFailure);
    took = performance.now() - start;
    if (stamps && environment === watcher.environment()) watcher.onStamps(stamps);
  }
}

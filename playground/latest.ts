/** Work of which only the newest counts: starting more aborts the last, so that a late reply is never shown. */
export class Latest {
  #controller = new AbortController();
  #running = 0;

  get isRunning(): boolean {
    return this.#running > 0;
  }

  cancel(): void {
    this.#controller.abort();
  }

  /** Undefined when it was overtaken, however it ended. */
  async run<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result | undefined> {
    this.cancel();
    this.#controller = new AbortController();
    const { signal } = this.#controller;
    this.#running++;
    try {
      const result = await work(signal);
      return signal.aborted ? undefined : result;
    } catch (error) {
      if (signal.aborted) return undefined;
      throw error;
    } finally {
      this.#running--;
    }
  }
}

/** Rejects if the work was overtaken meanwhile. */
export async function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve, milliseconds));
  signal?.throwIfAborted();
}

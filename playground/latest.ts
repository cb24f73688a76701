/** Work of which only the newest counts: starting more aborts the last, so that a late reply is never shown. */
export class Latest {
  #controller = new AbortController();

  /** Undefined when it was overtaken, however it ended. */
  async run<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result | undefined> {
    this.#controller.abort();
    this.#controller = new AbortController();
    const { signal } = this.#controller;
    try {
      const result = await work(signal);
      return signal.aborted ? undefined : result;
    } catch (error) {
      if (signal.aborted) return undefined;
      throw error;
    }
  }
}

/** Takes one sample, in milliseconds. */
export type Sampler = () => number | Promise<number>;

/** Samples each in turn, so that all meet the same load, and keeps each one's best: other work only ever adds time. */
export async function race(
  rounds: number,
  samplers: Record<string, Sampler | undefined>,
): Promise<Record<string, number>> {
  const best: Record<string, number> = {};
  for (let round = 0; round < rounds; round++) {
    for (const [name, sample] of Object.entries(samplers)) {
      if (sample) best[name] = Math.min(best[name] ?? Infinity, await sample());
    }
  }
  return best;
}

/** Warms `work` up. A sample is then the mean of the calls that fit in `milliseconds`, garbage collection included. */
export function warmed(work: () => unknown, milliseconds = 40): Sampler {
  const mean = (span: number): number => {
    const start = performance.now();
    let count = 0;
    for (; performance.now() - start < span; count++) work();
    return (performance.now() - start) / count;
  };
  mean(8 * milliseconds);
  return () => mean(milliseconds);
}

export function median(samples: readonly number[]): number {
  return samples.toSorted((a, b) => a - b)[samples.length >> 1];
}

/** The median of 15 batches of about 40 ms each, after a warm-up. */
export function medianMicroseconds(work: () => unknown): number {
  const batch = (milliseconds: number): number => {
    const start = performance.now();
    let count = 0;
    for (; performance.now() - start < milliseconds; count++) work();
    return ((performance.now() - start) * 1000) / count;
  };
  batch(500);
  return median(Array.from({ length: 15 }, () => batch(40)));
}

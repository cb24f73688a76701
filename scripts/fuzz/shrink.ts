/** Cuts ever smaller pieces out of `input` while it still fails, until none can go or the time is up. */
export async function shrink(
  input: string,
  stillFails: (candidate: string) => Promise<boolean>,
  milliseconds: number,
): Promise<string> {
  const deadline = Date.now() + milliseconds;
  let smallest = input;
  for (let size = input.length >> 1; size > 0; size = size > 8 ? size >> 1 : size - 1) {
    for (let at = 0; at < smallest.length && Date.now() < deadline; ) {
      const candidate = smallest.slice(0, at) + smallest.slice(at + size);
      if (await stillFails(candidate)) smallest = candidate;
      else at += size > 8 ? size : 1;
    }
  }
  return smallest;
}

/** Throws unless all the outputs that are given equal the first. */
export function requireSameBytes(outputs: Record<string, string | undefined>): void {
  const [[first, expected], ...others] = Object.entries(outputs).flatMap(([name, output]) =>
    output === undefined ? [] : [[name, output]],
  );
  for (const [name, output] of others) {
    if (output === expected) continue;
    const [wanted, got] = [expected.split('\n'), output.split('\n')];
    const differing = wanted.findIndex((line, index) => line !== got[index]);
    const at = differing < 0 ? wanted.length : differing;
    throw new Error(
      `Line ${at + 1} is ${JSON.stringify(got[at])} from ${name}, but ${JSON.stringify(wanted[at])} from ${first}`,
    );
  }
}

export function outputOf({
  output,
  diagnostics,
}: {
  output?: string;
  diagnostics: readonly { message: string }[];
}): string {
  if (output === undefined)
    throw new Error(`The render failed: ${diagnostics.map(({ message }) => message).join('; ')}`);
  return output;
}

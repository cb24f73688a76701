/** Ruby's `%`: the remainder takes the divisor's sign. */
export function floorModulo(dividend: bigint, divisor: bigint): bigint {
  return ((dividend % divisor) + divisor) % divisor;
}

/** Ruby's `/` on Integers, which rounds down. */
export function floorDivide(dividend: bigint, divisor: bigint): bigint {
  return (dividend - floorModulo(dividend, divisor)) / divisor;
}

/** Ruby's `fdiv`, which cancels common factors first and so loses fewer digits of large Integers. */
export function ratio(dividend: bigint, divisor: bigint): number {
  let [common, rest] = [dividend, divisor];
  while (rest !== 0n) [common, rest] = [rest, common % rest];
  if (common < 0n) common = -common;
  return common === 0n ? Number.NaN : Number(dividend / common) / Number(divisor / common);
}

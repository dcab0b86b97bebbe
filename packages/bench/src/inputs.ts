/** Milliseconds on a clock that all threads share, for latency from one thread to another. */
export function now(): number {
  const [seconds, nanoseconds] = process.hrtime();
  return seconds * 1e3 + nanoseconds / 1e6;
}

/** Adds up what the threads returned. */
export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** `0 + 1 + … + (n - 1)`, wrapped as `total = (total + i) | 0` wraps it. */
export function sumBelow(n: number): number {
  return Number(BigInt.asIntN(32, (BigInt(n) * BigInt(n - 1)) / 2n));
}

/** Repeatable pseudo-random integers from 0 to 2^30 - 1 (Marsaglia's xorshift32). */
export function randomInts(length: number, seed = 1): Int32Array {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  const values = new Int32Array(length);
  for (let i = 0; i < length; i++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    values[i] = state >>> 2;
  }
  return values;
}

/** One variant for each combination: `grid({ threads: [1, 2], reads: [50, 99] })` gives four. */
export function grid<A extends Record<string, readonly (string | number | boolean)[]>>(
  axes: A,
): { [K in keyof A]: A[K][number] }[] {
  let variants: object[] = [{}];
  for (const [name, values] of Object.entries(axes)) {
    variants = variants.flatMap((rest) => values.map((value) => ({ ...rest, [name]: value })));
  }
  return variants as { [K in keyof A]: A[K][number] }[];
}

/** One call in so many is timed, as reading the clock costs as much as a call. */
const SAMPLE_EVERY = 64;

type Call = (i: number) => PromiseLike<number>;

/** `count` callers make `n` calls in all, each awaiting its last. Gives the sum of the results. */
export function callers(count: number, call: Call, latency: (ms: number) => void) {
  return async (n: number): Promise<number> => {
    let next = 0;
    let sum = 0;
    const caller = async (): Promise<void> => {
      for (let i = next++; i < n; i = next++) {
        const start = i % SAMPLE_EVERY === 0 ? performance.now() : 0;
        const result = await call(i);
        sum = (sum + result) | 0;
        if (start > 0) latency(performance.now() - start);
      }
    };
    await Promise.all(Array.from({ length: count }, caller));
    return sum;
  };
}

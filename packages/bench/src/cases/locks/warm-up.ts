/** Milliseconds for each thread: every one compiles its own code, and they share the cores. */
const WARM_UP_MS = 80;
/** Operations in a warm-up round: a few milliseconds' worth. */
const OPERATIONS = 80_000;

/** Runs contended rounds until each thread has had time to optimise the lock's slow paths too. */
export async function warmUp(threads: number, round: (n: number) => unknown): Promise<void> {
  const end = performance.now() + WARM_UP_MS * threads;
  while (performance.now() < end) await round(OPERATIONS);
}

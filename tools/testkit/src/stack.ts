/** Frames from the end of the stack. They span more than the 40 KB that V8 needs to compile. */
const DEPTHS = 700;
/** Extra arguments, which shift the frames by less than one frame. */
const PADDINGS = [0, 3, 6, 9];

/**
 * Calls `call` on the way back from a stack overflow, so that the stack runs out at each point
 * within it in turn. Returns the results of the calls that did not throw.
 */
export function atEveryDepth<R>(call: () => R): R[] {
  const results: R[] = [];
  let left = 0;
  const descend = (): void => {
    try {
      descend();
    } catch {}
    if (left-- <= 0) return;
    try {
      results[results.length] = call();
    } catch {}
  };
  for (const padding of PADDINGS) {
    left = DEPTHS;
    Reflect.apply(() => descend(), undefined, new Array(padding));
  }
  return results;
}

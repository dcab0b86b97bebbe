/** Arguments that fill 48 KB of stack: room for V8 to compile a function, and to run a few dozen. */
const PROBE_ARGUMENTS = 6144;

let probe: number[] | undefined;

const ignore: (...unused: number[]) => void = () => {};

/** Throws the engine's own error if the stack is nearly full. It takes about 3 µs. */
export function checkStack(): void {
  probe ??= new Array<number>(PROBE_ARGUMENTS).fill(0);
  Reflect.apply(ignore, undefined, probe);
}

/**
 * Throws unless the stack has some 750 bytes to spare, and costs optimized code nothing. Call it
 * before a loop that must not stop half way: V8's interpreter calls into the engine from loops, and
 * that call can overflow.
 */
export function reserveStack(): void {
  // biome-ignore format: one argument on each line would fill a page
  ignore(
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
  );
}

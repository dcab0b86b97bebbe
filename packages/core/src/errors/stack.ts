/** Arguments that fill 48 KB of stack: room for V8 to compile a function, and to run a few dozen. */
const PROBE_ARGUMENTS = 6144;

let probe: number[] | undefined;

function ignore(): void {}

/** Throws the engine's own error if the stack is nearly full. It takes about 3 µs. */
export function checkStack(): void {
  probe ??= new Array<number>(PROBE_ARGUMENTS).fill(0);
  Reflect.apply(ignore, undefined, probe);
}

// What instrumented code calls. It is bundled with the scenarios, and runs in the explorer's workers.
import { getEnvironmentData } from 'node:worker_threads';

export const SWITCH_KEY = 'syncraft-mutants';
/** Word 0 holds the number of the planted mutant, or 0. Word n counts the times mutant n was reached. */
export const PLANTED = 0;

type Value = number & bigint;
type Update = (old: Value, a: Value, b: Value) => number | bigint | undefined;

// Plain accesses, which the scheduler does not see. An ordinary test gets only the first word.
const words =
  (getEnvironmentData(SWITCH_KEY) as Int32Array | undefined) ??
  Int32Array.of(Number(process.env.SYNCRAFT_MUTANT));

export function isPlanted(id: number): boolean {
  words[id]++;
  return words[PLANTED] === id;
}

/** What a second look at a word sees. It counts as reached only when the word has changed. */
export function recheck<T>(id: number, fresh: T, earlier: T): T {
  return fresh !== earlier && isPlanted(id) ? earlier : fresh;
}

function inTwoSteps(update: Update) {
  return (view: Int32Array, index: number, a: Value, b: Value): number => {
    const old = Atomics.load(view, index);
    const next = update(old as Value, a, b);
    if (next !== undefined) Atomics.store(view, index, next as number);
    return old;
  };
}

/** `Atomics`, with each read-modify-write as a load and a store, and waits that compare nothing. */
export const brokenAtomics = {
  add: inTwoSteps((old, a) => old + a),
  sub: inTwoSteps((old, a) => old - a),
  and: inTwoSteps((old, a) => old & a),
  or: inTwoSteps((old, a) => old | a),
  xor: inTwoSteps((old, a) => old ^ a),
  exchange: inTwoSteps((_, a) => a),
  compareExchange(view: Int32Array, index: number, expected: Value, next: Value): number {
    // The real one compares after converting to the array's type.
    const [converted] = (view.constructor as Int32ArrayConstructor).of(expected);
    const swap = inTwoSteps((old) => (old === converted ? next : undefined));
    return swap(view, index, expected, next);
  },
  wait: (view: Int32Array, index: number, _: number, timeout?: number) =>
    Atomics.wait(view, index, Atomics.load(view, index), timeout),
  waitAsync: (view: Int32Array, index: number, _: number, timeout?: number) =>
    Atomics.waitAsync(view, index, Atomics.load(view, index), timeout),
};

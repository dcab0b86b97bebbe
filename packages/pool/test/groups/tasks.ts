import { setTimeout as sleep } from 'node:timers/promises';

/** The task of both groups in the contract suite. `board` is an Int32Array that logs starts. */
export default async function task({ board, name, gate, fail, untilAbort }, context) {
  if (board) Atomics.store(board, Atomics.add(board, 0, 1) + 1, name);
  while (gate && Atomics.load(gate, 0) === 0) await sleep(1);
  if (untilAbort) {
    const { signal } = context;
    if (!signal.aborted) await new Promise((resolve) => signal.addEventListener('abort', resolve));
    Atomics.store(untilAbort, 0, signal.reason);
  }
  if (fail) throw new RangeError(fail);
  return { name, workerId: context.workerId };
}

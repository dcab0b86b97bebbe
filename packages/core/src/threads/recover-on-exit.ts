import { checkFunction, checkInteger, mismatch } from '../errors/arguments.js';
import { type ThreadHandle, watchThread } from './thread-handle.js';
import { withDescendants } from './thread-tree.js';

/** A shared primitive that can free what a dead thread held. */
export interface Recoverable {
  /** Call it only once the thread has stopped for good. A second call is harmless. */
  recover(threadId: number): unknown;
}

/** The part of a `node:worker_threads` worker that `recoverOnExit` uses. */
export interface ExitingWorker {
  readonly threadId: number;
  prependListener(event: 'exit', listener: () => void): unknown;
  off(event: 'exit', listener: () => void): unknown;
}

/**
 * Calls `recover` on each primitive when the worker exits, however it exits, and before the exit
 * listeners that were added with `on`. Under Node, the workers that it had started stop with it,
 * and are recovered too. It needs this thread's event loop: a thread that is blocked in a `Sync`
 * call recovers nothing. An object that was declared with `shared` needs no such call.
 *
 * @param worker - A `node:worker_threads` worker, or a Web Worker's `createThreadHandle()`.
 * @returns A function that stops watching.
 */
export function recoverOnExit(
  worker: ExitingWorker | ThreadHandle,
  ...primitives: Recoverable[]
): () => void {
  if (!isThreadHandle(worker) && typeof worker?.prependListener !== 'function') {
    const expected = "a node:worker_threads Worker, or a Web Worker's createThreadHandle()";
    throw new TypeError(mismatch('worker', expected, worker));
  }
  checkInteger('threadId of a worker that has not yet exited', worker.threadId, 0);
  primitives.forEach((primitive, i) => {
    checkFunction(`primitives[${i}].recover`, primitive?.recover);
  });
  return onThreadExit(worker, (ids) => recoverAll(ids, primitives));
}

/** Calls back with the ids of the worker and of those that stopped with it. Returns how to stop. */
export function onThreadExit(
  worker: ExitingWorker | ThreadHandle,
  callback: (threadIds: number[]) => void,
): () => void {
  // Read now: it is -1 by the time the worker has exited.
  const id = worker.threadId;
  const onExit = (): void => callback(withDescendants(id));
  if (isThreadHandle(worker)) return watchThread(worker, onExit);
  worker.prependListener('exit', onExit);
  return () => void worker.off('exit', onExit);
}

function isThreadHandle(worker: ExitingWorker | ThreadHandle): worker is ThreadHandle {
  return (worker as ThreadHandle | undefined)?.kind === 'Thread';
}

/** One failure must not leave the other primitives locked. */
export function recoverAll(ids: number[], primitives: Recoverable[]): void {
  const errors: unknown[] = [];
  for (const primitive of primitives) {
    for (const id of ids) {
      try {
        primitive.recover(id);
      } catch (error) {
        errors.push(error);
      }
    }
  }
  if (errors.length > 0) throw new AggregateError(errors, `Could not recover thread ${ids[0]}`);
}

import { threadId } from './thread.js';

/** Plain data that lets another thread pass this one to `recoverOnExit`. */
export interface ThreadHandle {
  readonly kind: 'Thread';
  readonly threadId: number;
}

/** Where the handle is kept, so that every installed copy of this package shares one Web Lock. */
const CREATED = Symbol.for('syncraft.threadHandle');

function lockName(id: number): string {
  return `syncraft.thread.${id}`;
}

function webLocks(): LockManager {
  const locks = globalThis.navigator?.locks;
  if (locks) return locks;
  throw new TypeError(
    'A thread handle needs Web Locks. Outside a browser, pass the Worker itself to recoverOnExit',
  );
}

/**
 * For Web Workers, which have neither an id nor an exit event. Call it in the worker before it
 * touches a shared primitive, and post the result to the thread that calls `recoverOnExit`.
 *
 * The worker holds a Web Lock from then on, which the browser frees once the worker has stopped.
 * Rejects if a live thread with a handle has drawn the same `threadId`.
 */
export function createThreadHandle(): Promise<ThreadHandle> {
  const realm = globalThis as { [CREATED]?: Promise<ThreadHandle> };
  realm[CREATED] ??= new Promise((resolve, reject) => {
    webLocks()
      .request(lockName(threadId), { ifAvailable: true }, (lock) => {
        if (!lock) throw new Error(`Thread id ${threadId} is taken: start this worker again`);
        resolve({ kind: 'Thread', threadId });
        return new Promise<never>(() => {});
      })
      .catch(reject);
  });
  return realm[CREATED];
}

/** Calls `onExit` once the thread has stopped. Returns a function that stops watching. */
export function watchThread(handle: ThreadHandle, onExit: () => void): () => void {
  const controller = new AbortController();
  const { signal } = controller;
  webLocks()
    .request(lockName(handle.threadId), { mode: 'shared', signal }, onExit)
    .catch((error: unknown) => {
      if (error !== signal.reason) throw error;
    });
  return () => controller.abort();
}

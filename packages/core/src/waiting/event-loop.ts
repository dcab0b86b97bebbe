import { builtinModule } from '../threads/builtins.js';

/*
 * Scheduling for the library's own needs. A user's `timeout` goes through the global `setTimeout`,
 * so that it follows a faked clock. Nothing here may: tests replace the global timers and those of
 * `node:timers`, before or after this module loads, and DOM shims remove `setImmediate`. So where
 * it can, this module waits with `Atomics.waitAsync` on private words, which nothing fakes.
 */
const NEVER_NOTIFIED = 0;
const NOTIFIED_AT_ONCE = 1;

let words: Int32Array | undefined;
let port: { ref(): void; unref(): void } | undefined;
let holds = 0;

const loadedSetTimeout = globalThis.setTimeout;

/** Keeps the process from exiting, as a pending `waitAsync` does not, until `releaseProcess`. */
export function holdProcess(): void {
  if (holds++ > 0) return;
  const threads = port ? undefined : builtinModule('node:worker_threads');
  // Bun and Deno count a port only while it has a listener.
  if (threads) port = new threads.MessageChannel().port1.on('message', () => {});
  port?.ref();
}

export function releaseProcess(): void {
  if (--holds === 0) port?.unref();
}

/** Runs `callback` in a microtask. `queueMicrotask` can be faked. */
export function defer(callback: () => void): void {
  Promise.resolve().then(callback);
}

/** Runs `callback` once timers and I/O have had a turn. The process stays until then. */
export function nextTurn(callback: () => void): void {
  holdProcess();
  waitOn(NOTIFIED_AT_ONCE, Infinity, () => {
    releaseProcess();
    callback();
  });
  if (words) Atomics.notify(words, NOTIFIED_AT_ONCE);
}

/**
 * Runs `callback` after about `ms` real milliseconds. It cannot be cancelled and does not hold the
 * process, so it suits short delays whose callback checks whether it is still wanted.
 */
export function afterDelay(ms: number, callback: () => void): void {
  waitOn(NEVER_NOTIFIED, Math.max(ms, 1), callback);
}

function waitOn(word: number, ms: number, callback: () => void): void {
  if (typeof SharedArrayBuffer !== 'function' || typeof Atomics.waitAsync !== 'function') {
    loadedSetTimeout(callback, ms === Infinity ? 0 : ms);
    return;
  }
  words ??= new Int32Array(new SharedArrayBuffer(8));
  (Atomics.waitAsync(words, word, 0, ms).value as Promise<unknown>).then(callback);
}

import type { MessageChannel } from 'node:worker_threads';
import { builtinModule } from '../threads/builtins.js';

/*
 * Scheduling for the library's own needs. A user's `timeout` goes through the global `setTimeout`,
 * so that it follows a faked clock. Nothing here may: tests replace the global timers and those of
 * `node:timers`, before or after this module loads, and DOM shims remove `setImmediate`. So where
 * it can, this module lets an `Atomics.waitAsync` on a private word time out, which nothing fakes.
 */

/** The delay in ms that ends on the event loop's next turn. At 0, `waitAsync` would not wait. */
const NEXT_TURN_MS = 0.001;

const loadedSetTimeout = /* @__PURE__ */ (() => globalThis.setTimeout)();

/**
 * In a worker of WebKitGTK 2.50, a `waitAsync` never times out, and one that was notified may not
 * settle until another event comes. So every WebKit worker keeps a timer going while it waits.
 */
export const IS_WEBKIT_WORKER: boolean =
  'WorkerGlobalScope' in globalThis && /AppleWebKit\/6/.test(globalThis.navigator?.userAgent);

let sleepWord: Int32Array | undefined;
/** Both ports are kept, as Bun lets the process go once the unused one has been collected. */
let channel: MessageChannel | undefined;
let holds = 0;

/** Keeps the process from exiting, as a pending `waitAsync` does not, until `releaseProcess`. */
export function holdProcess(): void {
  if (holds++ > 0) return;
  if (channel === undefined) {
    const Channel = (builtinModule('node:worker_threads') ?? globalThis).MessageChannel;
    // An audio worklet has no channels, and a browser's ports have no `on` or `ref`.
    channel = Channel && (new Channel() as MessageChannel);
    channel?.port1.on?.('message', () => {});
  }
  channel?.port1.ref?.();
}

export function releaseProcess(): void {
  if (--holds === 0) channel?.port1.unref?.();
}

/** Runs `callback` in a microtask. `queueMicrotask` can be faked. */
export function defer(callback: () => void): void {
  Promise.resolve().then(callback);
}

/** Runs `callback` once timers and I/O have had a turn. The process stays until then. */
export function nextTurn(callback: () => void): void {
  holdProcess();
  afterDelay(NEXT_TURN_MS, () => {
    releaseProcess();
    callback();
  });
}

/**
 * Runs `callback` after about `ms` real milliseconds. Node counts them from the start of the event
 * loop's current turn, so it can be early. It cannot be cancelled and does not hold the process, so
 * it suits short delays whose callback checks whether it is still wanted.
 */
export function afterDelay(ms: number, callback: () => void): void {
  if (typeof SharedArrayBuffer !== 'function' || !Atomics.waitAsync || IS_WEBKIT_WORKER) {
    loadedSetTimeout(callback, ms);
    return;
  }
  sleepWord ??= new Int32Array(new SharedArrayBuffer(4));
  const { value } = Atomics.waitAsync(sleepWord, 0, 0, Math.max(ms, NEXT_TURN_MS));
  (value as Promise<unknown>).then(callback);
}

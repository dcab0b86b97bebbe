import {
  afterDelay,
  holdProcess,
  IS_WEBKIT_WORKER,
  releaseProcess,
} from '../waiting/event-loop.js';
import { POLL_MS } from './attempt.js';

/** Where `Atomics.waitAsync` is missing or unreliable, the longest gap in ms between looks: a frame. */
const MAX_FALLBACK_MS = 16;

/** Sleeps on a shared word without blocking the thread, and calls back when it may have changed. */
export class Parker {
  readonly #words: Int32Array;
  readonly #index: number;
  readonly #onWake: () => void;
  #isParked = false;
  #isPolling = false;
  #fallbackMs = POLL_MS;
  #registered = false;

  constructor(words: Int32Array, index: number, onWake: () => void) {
    this.#words = words;
    this.#index = index;
    this.#onWake = onWake;
  }

  /** Whether a `waitAsync` is outstanding. Only a notify ends one. */
  get registered(): boolean {
    return this.#registered;
  }

  /** False if the word no longer holds `expected`, and the caller should look again at once. */
  park(expected: number, poll: boolean): boolean {
    const hasWaitAsync = typeof Atomics.waitAsync === 'function';
    // An earlier registration serves as well: it waits on this value, or its notify is due.
    if (hasWaitAsync && !this.#registered && !this.#register(expected)) return false;
    if (poll) {
      this.#pollAfter(POLL_MS);
    } else if (!hasWaitAsync || IS_WEBKIT_WORKER) {
      this.#pollAfter(this.#fallbackMs);
      this.#fallbackMs = Math.min(this.#fallbackMs * 2, MAX_FALLBACK_MS);
    }
    if (!this.#isParked) holdProcess();
    this.#isParked = true;
    return true;
  }

  /** Lets the process exit. */
  stop(): void {
    if (this.#isParked) releaseProcess();
    this.#isParked = false;
    this.#fallbackMs = POLL_MS;
  }

  #register(expected: number): boolean {
    const { async, value } = Atomics.waitAsync(this.#words, this.#index, expected);
    if (!async) return false;
    value.then(() => {
      this.#registered = false;
      this.#onWake();
    });
    this.#registered = true;
    return true;
  }

  #pollAfter(delay: number): void {
    if (this.#isPolling) return;
    afterDelay(delay, () => {
      this.#isPolling = false;
      if (this.#isParked) this.#onWake();
    });
    this.#isPolling = true;
  }
}

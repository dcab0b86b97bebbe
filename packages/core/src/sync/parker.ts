import { MAX_TIMER_MS } from '../waiting/cancellation.js';
import { POLL_MS } from './attempt.js';

/** Where `Atomics.waitAsync` is missing, the longest gap in ms between two looks: one frame. */
const MAX_FALLBACK_MS = 16;

/** Sleeps on a shared word without blocking the thread, and calls back when it may have changed. */
export class Parker {
  readonly #words: Int32Array;
  readonly #index: number;
  readonly #onWake: () => void;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #timerMs = 0;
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
    let delay = MAX_TIMER_MS;
    if (typeof Atomics.waitAsync !== 'function') {
      delay = this.#fallbackMs;
      this.#fallbackMs = Math.min(delay * 2, MAX_FALLBACK_MS);
    } else if (!this.#registered) {
      // An earlier registration serves as well: it waits on this value, or its notify is due.
      const { async, value } = Atomics.waitAsync(this.#words, this.#index, expected);
      if (!async) return false;
      this.#registered = true;
      value.then(() => {
        this.#registered = false;
        this.#onWake();
      });
    }
    // The timer also holds the event loop open, which a pending `waitAsync` does not.
    this.#setTimer(poll ? POLL_MS : delay);
    return true;
  }

  /** Lets the process exit. */
  stop(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#fallbackMs = POLL_MS;
  }

  /** A running timer of the same delay is kept: it can only fire sooner, and a new one is dear. */
  #setTimer(delay: number): void {
    if (this.#timer !== undefined && delay === this.#timerMs) return;
    clearTimeout(this.#timer);
    this.#timerMs = delay;
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      this.#onWake();
    }, delay);
  }
}

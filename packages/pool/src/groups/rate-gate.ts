import { mismatch } from '@syncraft/core/internal';
import type { RateLimit } from './options.js';

/**
 * Takes a token from a group's `rateLimit` for each task that is about to start. No token is taken
 * ahead or kept: tasks that started late on saved tokens would exceed the rate.
 */
export class RateGate {
  readonly #limit: RateLimit;
  readonly #onToken: () => void;
  readonly #onError: (error: unknown) => void;
  #wait: AbortController | undefined;
  #hasToken = false;

  /** During `onToken`, `tryPass` succeeds once. `onError` gets the failure of a wait for a token. */
  constructor(limit: RateLimit, onToken: () => void, onError: (error: unknown) => void) {
    if (typeof limit?.acquire !== 'function' || typeof limit.tryAcquire !== 'function') {
      throw new TypeError(mismatch('rateLimit', 'a RateLimiter or a SharedRateLimiter', limit));
    }
    this.#limit = limit;
    this.#onToken = onToken;
    this.#onError = onError;
  }

  /** Takes a token, or else starts to wait for one. */
  tryPass(): boolean {
    if (this.#hasToken) {
      this.#hasToken = false;
      return true;
    }
    if (this.#wait !== undefined) return false;
    try {
      if (this.#limit.tryAcquire()) return true;
    } catch (error) {
      this.#waitFor(() => Promise.reject(error));
      return false;
    }
    this.#waitFor((signal) => this.#limit.acquire({ signal }));
    return false;
  }

  /** Stops waiting, so that the token is left for the limiter's other users. */
  cancel(): void {
    this.#wait?.abort();
    this.#wait = undefined;
  }

  #waitFor(acquire: (signal: AbortSignal) => PromiseLike<unknown>): void {
    this.#wait = new AbortController();
    const { signal } = this.#wait;
    new Promise((resolve) => resolve(acquire(signal))).then(
      () => {
        if (signal.aborted) return;
        this.#wait = undefined;
        this.#hasToken = true;
        this.#onToken();
        this.#hasToken = false;
      },
      (error) => {
        if (signal.aborted) return;
        this.#wait = undefined;
        this.#onError(error);
      },
    );
  }
}

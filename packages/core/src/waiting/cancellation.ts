import { timedOut, type WaitOptions } from './options.js';

/** The longest delay in ms that `setTimeout` honours; it fires a longer one at once. */
export const MAX_TIMER_MS = 0x7fff_ffff;

/**
 * Each signal gets one listener, however many calls wait on it: Node scans its listener list on
 * every add and remove, and warns past ten.
 */
const watchers = new WeakMap<AbortSignal, Set<Cancellation>>();

function onAbort(this: AbortSignal): void {
  for (const watcher of watchers.get(this) ?? []) watcher.cancel(this.reason);
}

/** Calls back at most once, when checked wait options abort or time out, unless stopped first. */
export class Cancellation {
  readonly #onCancel: (reason: unknown) => void;
  readonly #signal: AbortSignal | undefined;
  readonly #options: WaitOptions;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(options: WaitOptions, onCancel: (reason: unknown) => void) {
    const { signal, timeout = Infinity } = options;
    this.#options = options;
    this.#onCancel = onCancel;
    this.#signal = signal;
    if (timeout !== Infinity) this.#startTimer(timeout, timeout, performance.now() + timeout);
    if (signal === undefined) return;
    const peers = watchers.get(signal);
    if (peers) {
      peers.add(this);
    } else {
      watchers.set(signal, new Set([this]));
      signal.addEventListener('abort', onAbort);
    }
  }

  /** Removes the timer and the listener. */
  stop(): void {
    clearTimeout(this.#timer);
    const signal = this.#signal;
    const peers = signal && watchers.get(signal);
    if (signal && peers?.delete(this) && peers.size === 0) {
      watchers.delete(signal);
      signal.removeEventListener('abort', onAbort);
    }
  }

  cancel(reason: unknown): void {
    this.stop();
    this.#onCancel(reason);
  }

  // Checks the clock, as a timer can fire a little early and cannot span a very long timeout.
  #startTimer(timeout: number, delay: number, deadline: number): void {
    this.#timer = setTimeout(
      () => {
        const left = deadline - performance.now();
        if (left > 0) this.#startTimer(timeout, left, deadline);
        else this.cancel(timedOut(this.#options));
      },
      Math.min(Math.ceil(delay), MAX_TIMER_MS),
    );
  }
}

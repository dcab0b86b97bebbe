import { builtinModule } from '../threads/builtins.js';
import { timedOut, type WaitOptions } from './options.js';

/** The longest delay in ms that `setTimeout` honours; it fires a longer one at once. */
export const MAX_TIMER_MS = 0x7fff_ffff;
/** The most ms by which a real timer fires early. One that is earlier still has been faked. */
const MAX_EARLY_MS = 1.5;

const loadedSetTimeout = /* @__PURE__ */ (() => globalThis.setTimeout)();

/**
 * Each signal gets one listener, however many calls wait on it: Node scans its listener list on
 * every add and remove, and warns past ten.
 */
const watchers = /* @__PURE__ */ new WeakMap<AbortSignal, Set<Cancellation>>();

function onAbort(this: AbortSignal): void {
  for (const watcher of watchers.get(this) ?? []) {
    if (!watcher.isSuspended) watcher.cancel(this.reason);
  }
}

/**
 * Another listener may call `stopImmediatePropagation`. Node has a listener that resists it, and in
 * a browser a capturing listener runs before the ordinary ones.
 */
function listen(signal: AbortSignal): void {
  const addAbortListener = builtinModule('node:events')?.addAbortListener;
  if (addAbortListener && !signal.aborted) addAbortListener(signal, onAbort);
  else signal.addEventListener('abort', onAbort, { capture: true });
}

/** Calls back at most once, when checked wait options abort or time out, unless stopped first. */
export class Cancellation {
  /** While set, an abort goes unseen. Whoever clears it calls `cancelIfAborted`. */
  isSuspended = false;
  readonly #options: WaitOptions;
  readonly #signal: AbortSignal | undefined;
  #onCancel: ((reason: unknown) => void) | undefined;
  #clearTimer: (() => void) | undefined;

  constructor(options: WaitOptions, onCancel: (reason: unknown) => void) {
    const { signal, timeout = Infinity } = options;
    this.#options = options;
    this.#signal = signal;
    this.#onCancel = onCancel;
    if (timeout !== Infinity) this.#startTimer(timeout, performance.now() + timeout, timeout);
    if (signal === undefined) return;
    const peers = watchers.get(signal);
    if (peers) {
      peers.add(this);
    } else {
      watchers.set(signal, new Set([this]));
      listen(signal);
    }
    // A getter or a codec can abort the signal after it was checked, and then no event will come.
    this.cancelIfAborted();
  }

  /**
   * Whether the signal has aborted. It can be true before the callback has run, since other
   * listeners and other calls are told first. Check it before the call goes ahead.
   */
  get isAborted(): boolean {
    return this.#signal?.aborted === true && !this.isSuspended;
  }

  /** `isAborted`, which also makes sure of the callback: in a microtask, unless the event is first. */
  cancelIfAborted(): boolean {
    if (!this.isAborted) return false;
    Promise.resolve().then(() => this.cancel(this.#signal?.reason));
    return true;
  }

  /** Removes the timer and the listener. */
  stop(): void {
    this.#onCancel = undefined;
    this.#clearTimer?.();
    const signal = this.#signal;
    const peers = signal && watchers.get(signal);
    if (signal && peers?.delete(this) && peers.size === 0) {
      watchers.delete(signal);
      signal.removeEventListener('abort', onAbort);
      signal.removeEventListener('abort', onAbort, { capture: true });
    }
  }

  cancel(reason: unknown): void {
    const onCancel = this.#onCancel;
    this.stop();
    onCancel?.(reason);
  }

  /** The timer decides, so that a timeout follows a faked one. A real one is not let off early. */
  #startTimer(delay: number, deadline: number, timeout: number): void {
    // The pair is read together: a test may swap both before this timer ends.
    const { setTimeout: set, clearTimeout: clear } = globalThis;
    const isReal = set === loadedSetTimeout && !('clock' in set);
    const timer = set(
      () => {
        const left = deadline - performance.now();
        if (delay > MAX_TIMER_MS) this.#startTimer(delay - MAX_TIMER_MS, deadline, timeout);
        else if (isReal && left > 0 && left < MAX_EARLY_MS)
          this.#startTimer(left, deadline, timeout);
        else this.cancel(timedOut(this.#options, timeout));
      },
      Math.min(Math.ceil(delay), MAX_TIMER_MS),
    );
    this.#clearTimer = () => clear(timer);
  }
}

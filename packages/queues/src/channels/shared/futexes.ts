import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  type Attempt,
  checkStack,
  Futex,
  type FutexWaiter,
  PENDING,
  POLL,
  YieldBudget,
} from '@syncraft/core/internal';
import { RESOLVED } from '../../stack-overflow.js';

/** Waits for another thread's operation to end, so that a failure means full or empty. */
export const WAIT_FOR_LOCK = 0;
/** May also fail because another thread holds the lock. The caller tries again. */
export const TRY_LOCK = 1;
/** As `TRY_LOCK`, and a failure arranges for a futex to be woken once the answer may differ. */
export const PARKING = 2;

/** How an attempt on a channel's storage behaves when it cannot go ahead. */
export type Mode = typeof WAIT_FOR_LOCK | typeof TRY_LOCK | typeof PARKING;

/** One try at an operation on a channel's storage. */
export type Step<R> = (mode: Mode) => R | typeof PENDING;

function serveQueued(futex: Futex): boolean {
  // The calls run on the caller's stack, and must not fail for lack of it.
  checkStack();
  futex.serve();
  return futex.queued === 0;
}

/**
 * Where the calls of a shared channel wait: two futex words, and this thread's queues on them. A
 * call repeats its `Step` until that succeeds or throws.
 */
export class ChannelFutexes {
  /** Woken when there may be room. */
  readonly senders: Futex;
  /** Woken when there may be an item. */
  readonly receivers: Futex;
  readonly yieldBudget = new YieldBudget();
  readonly words: Int32Array;
  /** Set by the storage when its last failure was of a kind that no wake-up follows. */
  mustPoll = false;
  /**
   * False only while no async call of this thread waits. The fast paths test this one field, as
   * asking each queue would be more code than V8 inlines.
   */
  mayHaveWaiters = false;
  /** The last method that could wait for a lock, which the error of a lock timeout names. */
  method = '';
  /** The senders' word. The receivers' follows it. */
  readonly #index: number;
  readonly #isRendezvous: boolean;
  #arrivals: Futex | undefined;
  #departures: Futex | undefined;
  /** The futex on which this thread is blocked, if any. */
  #blockedOn: Futex | undefined;

  constructor(words: Int32Array, index: number, capacity: number) {
    this.words = words;
    this.#index = index;
    this.senders = new Futex(words, index, 'fifo');
    this.receivers = new Futex(words, index + 1, 'fifo');
    this.#isRendezvous = capacity === 0;
  }

  /** A second queue on the receivers' word, for calls that take nothing and so hold up nobody. */
  get arrivals(): Futex {
    this.#arrivals ??= new Futex(this.words, this.#index + 1, 'each');
    return this.#arrivals;
  }

  /** The same for the senders' word. */
  get departures(): Futex {
    this.#departures ??= new Futex(this.words, this.#index, 'each');
    return this.#departures;
  }

  /** Whether any async call of this thread waits. It brings `mayHaveWaiters` up to date. */
  get hasWaiters(): boolean {
    const queued = this.senders.queued + this.receivers.queued + (this.#arrivals?.queued ?? 0);
    this.mayHaveWaiters = queued > 0;
    return this.mayHaveWaiters;
  }

  wake(): void {
    this.senders.wake();
    this.receivers.wake();
  }

  forceWake(): void {
    this.senders.forceWake();
    this.receivers.forceWake();
  }

  /** Serves this thread's calls on `futex` now, and says whether a new one would overtake none. */
  serve(futex: Futex): boolean {
    return futex.queued === 0 || serveQueued(futex);
  }

  /** Lets this thread's waiting calls see a send at once, and not after a turn of the event loop. */
  serveReceivers(): void {
    if (this.#arrivals !== undefined) this.serve(this.#arrivals);
    this.serve(this.receivers);
  }

  /** `serveReceivers`, for any change. */
  serveAll(): void {
    this.serveReceivers();
    this.serve(this.senders);
  }

  block<R>(futex: Futex, step: Step<R>, options: SyncWaitOptions | undefined): R {
    const attempt = this.toAttempt(futex, step);
    const outer = this.#blockedOn;
    this.#blockedOn = futex;
    try {
      return futex.waitSync(attempt, options);
    } finally {
      this.#blockedOn = outer;
    }
  }

  /** `withdraw` runs in the very step that fails or cancels the call. */
  wait<R>(
    futex: Futex,
    step: Step<R>,
    options: WaitOptions | undefined,
    withdraw?: () => void,
  ): Promise<R> {
    return new Promise((resolve, reject) => {
      const attempt = this.toAttempt(futex, step);
      const result = futex.spin(attempt);
      if (result !== PENDING) return resolve(result);
      const fail = (reason: unknown): void => {
        try {
          withdraw?.();
          reject(reason);
        } catch (error) {
          reject(error);
        }
      };
      this.watch(futex, attempt, resolve, fail, options);
    });
  }

  /** `Futex.watch`, which here keeps a result that an overflow of the stack did not let through. */
  watch<R>(
    futex: Futex,
    attempt: Attempt<R>,
    resolve: (value: R) => void,
    reject: (reason: unknown) => void,
    options?: WaitOptions,
  ): FutexWaiter {
    let result: ReturnType<Attempt<R>> = PENDING;
    let isResolved = false;
    const attemptOnce: Attempt<R> = (parking) => {
      if (result === PENDING || result === POLL) result = attempt(parking);
      return result;
    };
    const resolveOnce = (): void => {
      if (!isResolved) resolve(result as R);
      isResolved = true;
    };
    this.mayHaveWaiters = true;
    const waiter = futex.watch(attemptOnce, resolveOnce, reject, options);
    if (result !== PENDING && result !== POLL && !isResolved) RESOLVED.then(resolveOnce);
    try {
      // At capacity 0, beginning to wait is itself what lets the other side go on.
      if (this.#isRendezvous) this.serveAll();
    } catch {
      // The stack is full. Their wake-up still comes, through the event loop.
    }
    return waiter;
  }

  /**
   * While the thread blocks on `futex`, no event loop runs its calls on the opposite side, and they
   * may be all that can end the wait. So each attempt serves them, and while any is left the thread
   * polls, since their wake-up goes to the other word.
   */
  toAttempt<R>(futex: Futex, step: Step<R>): Attempt<R> {
    const isSend = futex === this.senders;
    const opposite = isSend ? this.receivers : this.senders;
    return (parking) => {
      const isBlocked = this.#blockedOn === futex;
      if (isBlocked && isSend) this.serveReceivers();
      else if (isBlocked) this.serve(opposite);
      const hasOpposite = isBlocked && opposite.queued > 0;
      const result = step(parking ? PARKING : TRY_LOCK);
      return result === PENDING && parking && (this.mustPoll || hasOpposite) ? POLL : result;
    };
  }
}

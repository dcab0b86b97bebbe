import { AdaptiveSpin, AsyncSpin, noteNotify } from '../backoff/spin.js';
import { now } from '../waiting/clock.js';
import { type SyncWaitOptions, timedOut, type WaitOptions } from '../waiting/options.js';
import { WaitQueue } from '../waiting/wait-queue.js';
import type { Waiter } from '../waiting/waiter.js';
import { type Attempt, PENDING, POLL, POLL_MS } from './attempt.js';
import { Parker } from './parker.js';

/*
 * One shared word, an event count:
 *
 *   bit 0       PARKED: someone may be asleep on this value
 *   bits 1..31  how many wake-ups there have been
 *
 * A waiter sets PARKED, makes its attempt, and sleeps only if the word is unchanged. A waker changes
 * the state and then reads the word. All four steps are sequentially consistent, so the attempt
 * sees the new state, or the waker sees PARKED and changes the word: no wake-up is lost.
 *
 * A wake-up goes to every sleeper. One sent to a single waiter could be used up by an abandoned
 * `waitAsync`, or by a thread that is busy, blocked or dead. The herd stays small because a thread's
 * async calls queue locally behind one `waitAsync`. A dead waiter leaves only a stale PARKED.
 */
const PARKED = 1;

/** A queued async call, as `watch` returns it. */
export type FutexWaiter = Waiter<unknown, Attempt<unknown>>;

/**
 * `'in-turn'`: a thread's async calls are served in order, and one that cannot go ahead holds up the
 * rest, as for a lock. A blocking call passes them, since a lock that one of them got could not be
 * released while the thread blocks.
 *
 * `'fifo'`: the same, but a blocking call serves them first, as for a channel.
 *
 * `'each'`: every call has its own condition, and all are tried on a wake-up.
 */
export type FutexOrder = 'in-turn' | 'fifo' | 'each';

/** Where threads wait for shared state to change. It takes one zeroed Int32 word. */
export class Futex {
  readonly #words: Int32Array;
  readonly #index: number;
  readonly #order: FutexOrder;
  readonly #spin = new AdaptiveSpin();
  readonly #asyncSpin = new AsyncSpin();
  readonly #queue = new WaitQueue<unknown, Attempt<unknown>>({
    onCancel: () => this.#afterLeave(),
  });
  readonly #parker: Parker;
  #serving = false;
  #serveAgain = false;

  constructor(words: Int32Array, index: number, order: FutexOrder = 'in-turn') {
    this.#words = words;
    this.#index = index;
    this.#order = order;
    this.#parker = new Parker(words, index, () => {
      this.#asyncSpin.renew();
      this.#serve();
    });
  }

  /** Async calls queued on this object. A fast path that must not overtake them checks for 0. */
  get queued(): number {
    return this.#queue.size;
  }

  /** Call after an atomic write that may let a waiter go on. One atomic load if nobody sleeps. */
  wake(): void {
    const seen = Atomics.load(this.#words, this.#index);
    if ((seen & PARKED) === 0) return;
    // Adding one clears PARKED and counts the wake-up. Whoever wins the race notifies.
    if (Atomics.compareExchange(this.#words, this.#index, seen, seen + 1) === seen) {
      if (Atomics.notify(this.#words, this.#index) > 0) noteNotify();
    }
  }

  /** For `recover`: also reaches sleepers whose waker died between clearing PARKED and notifying. */
  forceWake(): void {
    Atomics.add(this.#words, this.#index, 2);
    Atomics.notify(this.#words, this.#index);
  }

  /** Blocks until `attempt` succeeds or throws. The options must have passed `checkSync`. */
  waitSync<T>(attempt: Attempt<T>, options?: SyncWaitOptions): T {
    if (this.#order !== 'fifo' || this.#queue.size === 0 || this.#serving) {
      return this.#block(attempt, options);
    }
    return this.#block((parking) => {
      const poll = this.#serve();
      if (this.#queue.size === 0) return attempt(parking);
      return poll ? POLL : PENDING;
    }, options);
  }

  /**
   * Resolves with the result of `attempt`, or rejects with what it throws. The options must have
   * passed `checkWait`. An attempt and its grant are one synchronous step, which no cancel can split.
   */
  wait<T>(attempt: Attempt<T>, options?: WaitOptions): Promise<T> {
    return new Promise((resolve, reject) => {
      const result = this.spin(attempt);
      if (result === PENDING) this.watch(attempt, resolve, reject, options);
      else resolve(result);
    });
  }

  /** The first half of `wait`: repeats `attempt` for a moment, unless calls are queued. */
  spin<T>(attempt: Attempt<T>): T | typeof PENDING {
    return this.#queue.size === 0 ? this.#asyncSpin.run(attempt) : PENDING;
  }

  /**
   * `wait` with no spin and synchronous callbacks, for a call that waits in several places. A
   * callback may run before this returns.
   */
  watch<T>(
    attempt: Attempt<T>,
    resolve: (value: T) => void,
    reject: (reason: unknown) => void,
    options?: WaitOptions,
  ): FutexWaiter {
    const waiter = this.#queue.add(attempt, resolve as (value: unknown) => void, reject, options);
    try {
      if (this.#queue.size <= 1 || this.#serving) this.#serve();
      // The earlier waiters have announced the thread, so only the newcomer needs a try.
      else if (this.#order === 'each' && this.#queue.has(waiter) && this.#try(waiter) !== PENDING) {
        this.#serve();
      }
    } catch {
      // The stack has overflowed. The call is queued, so it must not fail: serve it on a fresh one.
      Promise.resolve().then(() => this.#serve());
    }
    return waiter;
  }

  /** Withdraws a call without settling it. Harmless if it has already left. */
  unwatch(waiter: FutexWaiter): void {
    if (this.#queue.remove(waiter)) this.#afterLeave();
  }

  /** Tries the queued calls now, without waiting for a wake-up to come round the event loop. */
  serve(): void {
    if (this.#queue.size > 0) this.#serve();
  }

  #block<T>(attempt: Attempt<T>, options: SyncWaitOptions | undefined): T {
    const timeout = options?.timeout ?? Infinity;
    const deadline = timeout === Infinity ? Infinity : now() + timeout;
    let result: ReturnType<Attempt<T>> = timeout === 0 ? attempt(false) : this.#spin.run(attempt);
    while (result === PENDING || result === POLL) {
      const left = deadline - now();
      if (left <= 0) throw timedOut(options as SyncWaitOptions);
      const expected = this.#announce();
      result = attempt(true);
      if (result !== PENDING && result !== POLL) break;
      const limit = result === POLL ? Math.min(left, POLL_MS) : left;
      Atomics.wait(this.#words, this.#index, expected, limit);
      result = attempt(false);
    }
    return result;
  }

  #announce(): number {
    return Atomics.or(this.#words, this.#index, PARKED) | PARKED;
  }

  #afterLeave(): void {
    if (this.#order !== 'each' || this.#queue.size === 0) this.#serve();
  }

  /** Serves the queued calls that can go ahead, and parks for the rest. Says if those must poll. */
  #serve(): boolean {
    let poll = false;
    this.#serveAgain = true;
    // Attempts and callbacks may call back in; the loop below picks up what they change.
    if (this.#serving) return poll;
    this.#serving = true;
    try {
      while (this.#serveAgain && this.#queue.size > 0) {
        this.#serveAgain = false;
        const expected = this.#announce();
        poll = this.#order === 'each' ? this.#tryEach() : this.#tryInTurn();
        if (this.#queue.size > 0 && !this.#parker.park(expected, poll)) this.#serveAgain = true;
      }
    } finally {
      this.#serving = false;
    }
    if (this.#queue.size > 0) return poll;
    this.#parker.stop();
    // An abandoned `waitAsync` would pin this object and its memory for good.
    if (this.#parker.registered) this.wake();
    return false;
  }

  #tryInTurn(): boolean {
    for (let waiter = this.#queue.first; waiter; waiter = this.#queue.first) {
      const blocked = this.#try(waiter);
      if (blocked !== undefined) return blocked === POLL;
    }
    return false;
  }

  #tryEach(): boolean {
    let poll = false;
    for (const waiter of this.#queue.toArray()) {
      if (this.#queue.has(waiter) && this.#try(waiter) === POLL) poll = true;
    }
    return poll;
  }

  /** Settles the waiter, or says why it must stay. */
  #try(waiter: FutexWaiter): typeof PENDING | typeof POLL | undefined {
    const { cancellation } = waiter;
    let result: unknown;
    // A codec or a predicate may abort the call's own signal, after its item has been taken.
    if (cancellation) cancellation.isSuspended = true;
    try {
      result = waiter.data(true);
    } catch (error) {
      this.#queue.reject(waiter, error);
      return undefined;
    }
    if (result !== PENDING && result !== POLL) {
      this.#queue.resolve(waiter, result);
      return undefined;
    }
    if (cancellation) cancellation.isSuspended = false;
    cancellation?.cancelIfAborted();
    return result;
  }
}

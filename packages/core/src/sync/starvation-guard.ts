import { now } from '../waiting/clock.js';
import type { SyncWaitOptions, WaitOptions } from '../waiting/options.js';
import type { Attempt } from './attempt.js';
import type { Futex } from './futex.js';

/*
 * Eventual fairness for a lock that lets newcomers barge, after the starvation mode of Go's
 * sync.Mutex. Two zeroed Int32 words:
 *
 *   STARVING   the ticket of the starving waiter, which goes next, or 0
 *   TICKETS    the counter that tickets are drawn from
 *
 * Barging is the default because handing a lock over costs a wake-up. A waiter that has waited
 * STARVATION_MS registers its ticket in STARVING, unless an older one is there, and the others then
 * let it go first. Its thread may be busy, blocked or dead, so its reservation expires if it leaves
 * a free lock untaken. STARVING therefore affects only who goes next, never exclusion.
 */
const STARVING = 0;
const TICKETS = 1;

/** Int32 words that a `StarvationGuard` takes. */
export const STARVATION_WORDS = 2;

/** Milliseconds that a waiter lets others barge: some twenty wake-ups, so that those stay rare. */
const STARVATION_MS = 1;
/** Milliseconds that a free lock is kept for the starving waiter: a few scheduler time slices. */
const RESERVATION_MS = 20;

/** Tickets are odd, so that none is 0, and compare across wrap-around. */
function isOlder(ticket: number, other: number): boolean {
  return ticket !== 0 && ((ticket - other) | 0) < 0;
}

/** One call that waits for the lock. Its ticket is 0 until it first parks. */
export interface Contender {
  readonly since: number;
  ticket: number;
}

/** An `Attempt` that is told which call is trying. */
export type ContenderAttempt<T> = (
  contender: Contender,
  parking: boolean,
) => ReturnType<Attempt<T>>;

type WaitStrategy = Pick<Futex, 'wait' | 'waitSync' | 'wake'>;

/** Runs the waits of a lock that lets newcomers barge, and keeps any of them from starving. */
export class StarvationGuard {
  readonly #words: Int32Array;
  readonly #at: number;
  readonly #futex: WaitStrategy;
  /** The async call that tried last. Async calls take turns, so no other can be registered. */
  #queued: Contender | undefined;
  /** The starving waiter whose reservation this object is timing, and since when. */
  #timedTicket = 0;
  #timedSince = 0;

  constructor(words: Int32Array, index: number, futex: WaitStrategy) {
    this.#words = words;
    this.#at = index;
    this.#futex = futex;
  }

  /** `Futex.wait` for a contender. A call that gives up is withdrawn. */
  wait<T>(attempt: ContenderAttempt<T>, options: WaitOptions | undefined): Promise<T> {
    const contender: Contender = { since: now(), ticket: 0 };
    const result = this.#futex.wait<T>((parking) => {
      this.#queued = contender;
      return attempt(contender, parking);
    }, options);
    if (options === undefined) return result;
    return result.catch((reason: unknown) => {
      this.withdraw(contender);
      throw reason;
    });
  }

  /** `Futex.waitSync` for a contender that began to wait at `since`. */
  waitSync<T>(
    attempt: ContenderAttempt<T>,
    options: SyncWaitOptions | undefined,
    since: number,
  ): T {
    // While the thread blocks, its async call cannot use a reservation. It registers again later.
    if (this.#queued !== undefined) this.withdraw(this.#queued);
    this.#queued = undefined;
    const contender: Contender = { since, ticket: 0 };
    try {
      return this.#futex.waitSync<T>((parking) => attempt(contender, parking), options);
    } catch (error) {
      this.withdraw(contender);
      throw error;
    }
  }

  /** The ticket of the starving waiter that the holder of `ticket` must let go first, or 0. */
  starvingBefore(ticket: number): number {
    const starving = Atomics.load(this.#words, this.#at + STARVING);
    return starving === ticket || isOlder(ticket, starving) ? 0 : starving;
  }

  /** Call before each sleep. False while the call has not waited long enough to be starving. */
  register(contender: Contender): boolean {
    contender.ticket ||= Atomics.add(this.#words, this.#at + TICKETS, 2) | 1;
    if (now() - contender.since < STARVATION_MS) return false;
    const { ticket } = contender;
    for (let starving = 0; starving === 0 || isOlder(ticket, starving); ) {
      const found = Atomics.compareExchange(this.#words, this.#at + STARVING, starving, ticket);
      if (found === starving) break;
      starving = found;
    }
    return true;
  }

  /** Removes `ticket` if it is the registered one, and says whether it was. It wakes nobody. */
  deregister(ticket: number): boolean {
    const at = this.#at + STARVING;
    return ticket !== 0 && Atomics.compareExchange(this.#words, at, ticket, 0) === ticket;
  }

  /** Deregisters a call, and wakes the waiters that were letting it go first. */
  withdraw(contender: Contender): void {
    if (this.deregister(contender.ticket)) this.#futex.wake();
  }

  /**
   * Call while the starving waiter could take the lock and has not. Once that has lasted for
   * RESERVATION_MS, it deregisters the waiter and returns true.
   */
  expireReservation(starving: number): boolean {
    const time = now();
    if (starving !== this.#timedTicket) {
      this.#timedTicket = starving;
      this.#timedSince = time;
    }
    if (time - this.#timedSince < RESERVATION_MS) return false;
    this.renewReservation();
    this.deregister(starving);
    return true;
  }

  /** Restarts the reservation's time, because the starving waiter could not have gone ahead. */
  renewReservation(): void {
    this.#timedTicket = 0;
  }

  /** For `recover`, which cannot tell whose the ticket is. A live waiter registers again. */
  clear(): void {
    Atomics.store(this.#words, this.#at + STARVING, 0);
  }
}

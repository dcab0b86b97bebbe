import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  type Contender,
  now,
  PENDING,
  POLL,
  STARVATION_WORDS,
  StarvationGuard,
} from '@syncraft/core/internal';
import type { WaitStrategy } from './wait-strategy.js';

/*
 * Three zeroed Int32 words: the two of a `StarvationGuard`, and REQUEST, which is what the starving
 * waiter has asked for.
 *
 * While a waiter is starving, everyone else lets it go first, so holders drain until its request
 * fits. Only from then on can its reservation expire. REQUEST is written after the waiter registers
 * and may be briefly stale, which can change who goes next and nothing else.
 *
 * No wake-up is lost: a waiter sleeps without a time limit only when its own request or the starving
 * waiter's does not fit, and a wake follows every release, every undone attempt and every starving
 * waiter that leaves.
 */
const REQUEST = STARVATION_WORDS;

/** Int32 words that a `FairAcquirer` takes. */
export const ACQUIRER_WORDS = REQUEST + 1;

/** Something that several threads can hold parts of: permits, or the sides of a read-write lock. */
export interface Resource {
  /** Whether `take` would succeed. It writes nothing, so a waiter that asks wakes nobody. */
  fits(request: number): boolean;
  /**
   * One try with no retry, so that a slow thread that always loses the race gets to register as
   * starving. `undefined` says that it lost a race, and that a wake has followed or will.
   */
  take(request: number): boolean | undefined;
}

/** Makes callers wait for a `Resource`, and keeps small requests from starving a large one. */
export class FairAcquirer {
  readonly #words: Int32Array;
  readonly #request: number;
  readonly #starvation: StarvationGuard;
  readonly #waiting: WaitStrategy;
  readonly #resource: Resource;

  constructor(words: Int32Array, index: number, waiting: WaitStrategy, resource: Resource) {
    this.#words = words;
    this.#request = index + REQUEST;
    this.#starvation = new StarvationGuard(words, index, waiting);
    this.#waiting = waiting;
    this.#resource = resource;
  }

  /** Succeeds only if no starving waiter, and no call queued on this object, is ahead. */
  tryTake(request: number): boolean | undefined {
    if (this.#waiting.queued !== 0) return false;
    const starving = this.#starvation.starvingBefore(0);
    return (
      (starving === 0 || this.#yieldTo(starving) === undefined) && this.#resource.take(request)
    );
  }

  /** For when `tryTake` has failed. Resolves with what `grant` returns, in the step of the take. */
  take<G>(request: number, grant: () => G, options: WaitOptions | undefined): Promise<G> {
    return this.#starvation.wait<G>((contender, parking) => {
      const result = this.#attempt(contender, request, parking, false);
      return result === true ? grant() : result;
    }, options);
  }

  /** A thread that `isHolding` passes the starving waiter, which may be waiting for that thread. */
  takeSync(request: number, isHolding: boolean, options: SyncWaitOptions | undefined): void {
    this.#starvation.waitSync(
      (contender, parking) => this.#attempt(contender, request, parking, isHolding),
      options,
      now(),
    );
  }

  /** Call it last in `recover`. */
  recover(): void {
    this.#starvation.clear();
    this.#waiting.forceWake();
  }

  #attempt(
    contender: Contender,
    request: number,
    parking: boolean,
    mayPass: boolean,
  ): true | typeof PENDING | typeof POLL {
    const starvation = this.#starvation;
    const starving = mayPass ? 0 : starvation.starvingBefore(contender.ticket);
    const blocked = starving === 0 ? undefined : this.#yieldTo(starving);
    if (blocked === undefined && this.#resource.fits(request) && this.#resource.take(request)) {
      starvation.withdraw(contender);
      return true;
    }
    if (parking) {
      // Holders that overlap may never wake this waiter, so it polls until it can register.
      if (!starvation.register(contender)) return POLL;
      if (starvation.starvingBefore(0) === contender.ticket) {
        Atomics.store(this.#words, this.#request, request);
      }
    }
    return blocked ?? PENDING;
  }

  /** How to wait behind the starving waiter, or `undefined` if its reservation has expired. */
  #yieldTo(starving: number): typeof PENDING | typeof POLL | undefined {
    if (!this.#resource.fits(Atomics.load(this.#words, this.#request))) {
      this.#starvation.renewReservation();
      return PENDING;
    }
    if (!this.#starvation.expireReservation(starving)) return POLL;
    this.#waiting.wake();
    return undefined;
  }
}

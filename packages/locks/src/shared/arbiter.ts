import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import { type Claim, PENDING, POLL, StarvationGuard } from '@syncraft/core/internal';
import type { Waiting } from './waiting.js';

/*
 * Three zeroed Int32 words: the two of a `StarvationGuard`, and NEED, what its heir has asked for.
 *
 * While there is an heir, everyone else defers, so holders drain until its request fits. Only from
 * then on can its turn lapse. NEED is written after HEIR and may be briefly stale, which can change
 * who goes next and nothing else.
 *
 * No wake-up is lost: a waiter sleeps without a time limit only when its own request or the heir's
 * does not fit, and a wake follows every release, every undone attempt and every heir that leaves.
 */
const NEED = 2;

/** Int32 words that an `Arbiter` takes. */
export const ARBITER_WORDS = 3;

/** Something that several threads can hold parts of. */
export interface Resource {
  /** Whether `take` would succeed. It writes nothing, so a waiter that asks wakes nobody. */
  fits(need: number): boolean;
  /**
   * One try, so that a slow thread that always loses the race gets to stand as heir. `undefined`
   * says that it lost one, and that a wake has followed or will.
   */
  take(need: number): boolean | undefined;
}

/** Makes callers wait for a `Resource`, and keeps small requests from starving a large one. */
export class Arbiter {
  readonly #words: Int32Array;
  readonly #need: number;
  readonly #starvation: StarvationGuard;
  readonly #waiting: Waiting;
  readonly #resource: Resource;
  /** The claim of the async call that tried last, which alone of them can be the heir. */
  #queuedClaim: Claim | undefined;

  constructor(words: Int32Array, index: number, waiting: Waiting, resource: Resource) {
    this.#words = words;
    this.#need = index + NEED;
    this.#starvation = new StarvationGuard(words, index);
    this.#waiting = waiting;
    this.#resource = resource;
  }

  /** Succeeds only if no starved waiter, and no call queued on this object, is ahead. */
  tryTake(need: number): boolean | undefined {
    if (this.#waiting.queued !== 0) return false;
    const heir = this.#starvation.starvingBefore(0);
    return (heir === 0 || this.#deferTo(heir) === undefined) && this.#resource.take(need);
  }

  /** Resolves with what `grant` returns, which runs in the same step as the take. */
  take<G>(need: number, grant: () => G, options: WaitOptions | undefined): Promise<G> {
    if (this.tryTake(need)) return Promise.resolve(grant());
    const claim: Claim = { since: performance.now(), ticket: 0 };
    const taken = this.#waiting.wait<G>((parking) => {
      // An abort that has just cancelled the call ahead may be about to cancel this one.
      if (options?.signal?.aborted) throw options.signal.reason;
      this.#queuedClaim = claim;
      const result = this.#attempt(claim, need, parking, false);
      return result === true ? grant() : result;
    }, options);
    return taken.catch((reason: unknown) => {
      this.#leave(claim);
      throw reason;
    });
  }

  /** A thread that `isHolding` does not defer, because the heir may be waiting for that thread. */
  takeSync(need: number, isHolding: boolean, options: SyncWaitOptions | undefined): void {
    // While the thread blocks, its async call can neither take its turn nor time out.
    if (this.#queuedClaim !== undefined) this.#leave(this.#queuedClaim);
    const claim: Claim = { since: performance.now(), ticket: 0 };
    try {
      this.#waiting.waitSync((parking) => this.#attempt(claim, need, parking, isHolding), options);
    } catch (error) {
      this.#leave(claim);
      throw error;
    }
  }

  /** Call it last in `recover`. */
  recover(): void {
    this.#starvation.clear();
    this.#waiting.forceWake();
  }

  #attempt(
    claim: Claim,
    need: number,
    parking: boolean,
    mayPass: boolean,
  ): true | typeof PENDING | typeof POLL {
    const succession = this.#starvation;
    const heir = mayPass ? 0 : succession.starvingBefore(claim.ticket);
    const deferral = heir === 0 ? undefined : this.#deferTo(heir);
    if (deferral === undefined && this.#resource.fits(need) && this.#resource.take(need)) {
      this.#leave(claim);
      return true;
    }
    if (parking) {
      // A young waiter comes back to stand, as holders that overlap may never wake it.
      if (!succession.stand(claim)) return POLL;
      if (succession.starvingBefore(0) === claim.ticket)
        Atomics.store(this.#words, this.#need, need);
    }
    return deferral ?? PENDING;
  }

  /** How to wait for the heir, or `undefined` if its turn has lapsed. */
  #deferTo(heir: number): typeof PENDING | typeof POLL | undefined {
    if (!this.#resource.fits(Atomics.load(this.#words, this.#need))) {
      this.#starvation.excuse();
      return PENDING;
    }
    if (!this.#starvation.lapses(heir)) return POLL;
    this.#waiting.wake();
    return undefined;
  }

  #leave(claim: Claim): void {
    if (claim === this.#queuedClaim) this.#queuedClaim = undefined;
    if (this.#starvation.drop(claim.ticket)) this.#waiting.wake();
  }
}

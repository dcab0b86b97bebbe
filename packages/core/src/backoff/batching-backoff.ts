import { pause } from './spin.js';

/** Calls that one look at the other end should serve, to make its cache misses negligible. */
const STRIDE = 128;
/** The fewest items for which holding back has paid. Below it the traffic is no stream. */
const LEAST_YIELD = 4;

/**
 * Keeps one end of a ring from treading on the other's heels. Each look at the other end takes that
 * end's cache line away, which stalls both for longer than several operations. So an end that has
 * caught up with a busy peer lets it get ahead for a few microseconds. A lone message, or a request
 * and its answer, never meets a busy peer and is not delayed.
 */
export class BatchingBackoff {
  /** Half the ring, so that the other end never runs out while this one holds back. */
  readonly #mostItems: number;
  #isOnHeels = false;

  constructor(capacity: number) {
    this.#mostItems = capacity >> 1 > LEAST_YIELD ? capacity >> 1 : 0;
  }

  /** Call before a look. A pause takes about half as long as an operation. */
  holdBack(): void {
    if (this.#isOnHeels) pause(Math.min(this.#mostItems, STRIDE));
  }

  /** Call after a look that found `count` items or free slots, for a call that wants `wanted`. */
  note(count: number, wanted: number, isPeerBusy: boolean): void {
    const isStream = this.#isOnHeels ? count >= LEAST_YIELD : isPeerBusy && count > 0;
    this.#isOnHeels = isStream && count < Math.min(this.#mostItems, STRIDE * wanted);
  }
}

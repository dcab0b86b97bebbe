import { pause } from './spin.js';

/** Calls that one look at the other end should serve, to make its cache misses negligible. */
const BATCH_CALLS = 128;
/** The longest pause: about 5 µs, which is what it costs a thread to sleep and be woken. */
const MAX_PAUSES = 256;
/** The fewest items for which holding back has paid. Below it the traffic is no stream. */
const MIN_BATCH = 4;
/** Looks with no pause after a pause in vain, which makes its average cost a few nanoseconds. */
const REST_LOOKS = 255;
/** Pauses after meeting another thread at the same end, about 1 µs. */
const HOLDER_PAUSES = 48;

/**
 * Makes the items of a queue between threads travel in batches. Each look at the other end takes
 * that end's cache line away, which stalls both for longer than several operations. So an end that
 * has caught up pauses for a few microseconds, and goes on doing so while each pause brings a batch.
 * Polling an idle queue never pauses, and passing single items to and fro hardly ever.
 */
export class BatchingBackoff {
  /** Half the queue, so that the other end never runs out while this one holds back. */
  readonly #maxBatch: number;
  #isHoldingBack = false;
  #rest = REST_LOOKS;
  #position = 0;

  constructor(capacity: number) {
    this.#maxBatch = capacity >> 1 > MIN_BATCH ? capacity >> 1 : 0;
  }

  /** Call before a look at the other end. A pause takes about half as long as an operation. */
  holdBack(): void {
    if (this.#isHoldingBack) pause(Math.min(this.#maxBatch, MAX_PAUSES));
  }

  /** Call after a look that found `count` items or free slots, for a call that wants `wanted`. */
  note(count: number, wanted: number): void {
    if (this.#isHoldingBack && count < MIN_BATCH) this.#rest = REST_LOOKS;
    else if (count > 0 && this.#rest > 0) this.#rest--;
    this.#isHoldingBack =
      this.#rest === 0 && count > 0 && count < Math.min(this.#maxBatch, BATCH_CALLS * wanted);
  }

  /** `note` and `holdBack`, for an end that has reached `position` and found the other there. */
  caughtUp(position: number): void {
    const moved = (position - this.#position) >>> 0;
    if (moved === 0) return;
    this.#position = position;
    this.note(moved, 1);
    this.holdBack();
  }

  /** Call on finding this end taken. The other thread then gets many turns for one cache miss. */
  yieldToHolder(): void {
    pause(HOLDER_PAUSES);
  }
}

import { NO_SLOT, OWN_TAG, ThreadSlots } from '@syncraft/core/internal';
import type { CacheGeometry } from './layout.js';

/** Offsets in a thread's slot, in units of eight bytes. The first has the slot's owner. */
export const HITS = 1;
export const MISSES = 2;
type Counter = typeof HITS | typeof MISSES;

/** A thread that found no slot free tries again after this many counts. */
const COUNTS_PER_TRY = 4096;

/**
 * Counts hits and misses. One counter for all would make every hit an atomic write to one cache line.
 * So each thread takes a slot and adds to its own floats with plain stores. A slot keeps its counts when
 * it changes hands. Threads that find no slot add atomically to 64-bit integers before the first.
 */
export class HitCounters {
  readonly #slots: ThreadSlots;
  readonly #floats: Float64Array;
  readonly #integers: BigInt64Array;
  /** This thread's slot, as an index of `#floats`, or NO_SLOT. */
  #own = NO_SLOT;
  #untilTry = 0;

  constructor(buffer: SharedArrayBuffer, { counters, frequencies, counterStride }: CacheGeometry) {
    const length = frequencies - counters;
    this.#slots = new ThreadSlots(new Int32Array(buffer, 4 * counters, length), 0, counterStride);
    this.#floats = new Float64Array(buffer, 4 * counters, length / 2);
    this.#integers = new BigInt64Array(buffer, 4 * counters, MISSES + 1);
  }

  count(counter: Counter): void {
    if (this.#own !== NO_SLOT) this.#floats[this.#own + counter]++;
    else this.#countWithoutSlot(counter);
  }

  total(counter: Counter): number {
    const { first, end, stride } = this.#slots;
    let total = Number(Atomics.load(this.#integers, counter));
    for (let slot = first; slot < end; slot += stride) total += this.#floats[slot / 2 + counter];
    return total;
  }

  recover(tag: number): void {
    this.#slots.recover(tag);
  }

  #countWithoutSlot(counter: Counter): void {
    if (--this.#untilTry < 0) {
      this.#untilTry = COUNTS_PER_TRY;
      this.#own = (this.#slots.ownedBy(OWN_TAG)[0] ?? this.#slots.claim()) >> 1;
    }
    if (this.#own !== NO_SLOT) this.#floats[this.#own + counter]++;
    else Atomics.add(this.#integers, counter, 1n);
  }
}

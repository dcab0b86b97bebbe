import { NO_SLOT, OWN_TAG, slotWords, ThreadSlots } from '@syncraft/core/internal';
import type { Resource } from '../shared/fair-acquirer.js';
import type { Waiting } from '../shared/waiting.js';

/*
 * Int32 words: VERSION, then a table of `Slots`, each with the number of permits its owner HOLDS.
 * There is no count of free permits to fall out of step: freeing a dead thread's slot returns them.
 *
 * A taker loads VERSION, adds up the slots, adds its request to its own, and swaps VERSION for the
 * next number. Every take that finished before the load is in the sum, and any that finished since
 * fails the swap, so the total never exceeds the capacity. A taker that loses the swap takes its
 * request back and wakes the waiters, who may have counted it. One taker always wins: it is lock-free.
 */
const HOLDS = 1;
const STRIDE = 2;

/** How many objects can hold permits at once. A scan covers only the slots that have been needed. */
const MAX_HOLDERS = 1024;

/** Int32 words that `PermitWords` take. They must be the last of their memory. */
export function permitWords(capacity: number): number {
  return 1 + slotWords(Math.min(capacity, MAX_HOLDERS), STRIDE);
}

/** The permits of a `SharedSemaphore`, as one object in one thread sees them. */
export class PermitWords implements Resource {
  readonly slots: ThreadSlots;
  readonly #words: Int32Array;
  readonly #version: number;
  readonly #capacity: number;
  readonly #waiting: Waiting;
  #slot = NO_SLOT;
  #held = 0;

  constructor(words: Int32Array, index: number, capacity: number, waiting: Waiting) {
    this.slots = new ThreadSlots(words, index + 1, STRIDE);
    this.#words = words;
    this.#version = index;
    this.#capacity = capacity;
    this.#waiting = waiting;
  }

  /** Below zero while takers race. */
  get available(): number {
    const { slots } = this;
    let available = this.#capacity;
    for (let slot = slots.first, end = slots.end; slot < end; slot += STRIDE) {
      if (slot === this.#slot) available -= this.#held;
      else if (slots.isPublished(slot)) available -= Atomics.load(this.#words, slot + HOLDS);
    }
    return available;
  }

  /** What this thread holds, through any object. */
  get heldHere(): number {
    const slots = this.slots.ownedBy(OWN_TAG);
    return slots.reduce((sum, slot) => sum + Atomics.load(this.#words, slot + HOLDS), 0);
  }

  fits(permits: number): boolean {
    return this.available >= permits && (this.#slot !== NO_SLOT || !this.slots.isFull);
  }

  take(permits: number): boolean | undefined {
    const words = this.#words;
    const version = Atomics.load(words, this.#version);
    if (this.available < permits) {
      // A scan that overlaps a release and a take may count the same permits in two slots.
      return Atomics.load(words, this.#version) === version ? false : undefined;
    }
    if (!this.#hold(permits)) return false;
    if (Atomics.compareExchange(words, this.#version, version, version + 1) === version)
      return true;
    this.give(permits);
    return undefined;
  }

  give(permits: number): void {
    this.#held -= permits;
    if (this.#held > 0) {
      Atomics.store(this.#words, this.#slot + HOLDS, this.#held);
    } else {
      this.slots.free(this.#slot);
      this.#slot = NO_SLOT;
    }
    this.#waiting.wake();
  }

  #hold(permits: number): boolean {
    const isFirst = this.#slot === NO_SLOT;
    if (isFirst) this.#slot = this.slots.claim();
    if (this.#slot === NO_SLOT) return false;
    this.#held += permits;
    Atomics.store(this.#words, this.#slot + HOLDS, this.#held);
    if (isFirst) this.slots.publish(this.#slot);
    return true;
  }
}

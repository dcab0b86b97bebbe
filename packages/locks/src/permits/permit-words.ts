import { NO_SLOT, OWN_TAG, type RollBack, slotWords, ThreadSlots } from '@syncraft/core/internal';
import type { Resource } from '../shared/fair-acquirer.js';
import { HOLDS, SlotHold } from '../shared/slot-hold.js';
import type { WaitStrategy } from '../shared/wait-strategy.js';

/*
 * Int32 words: VERSION, then a table of `ThreadSlots`, each with the number of permits its owner HOLDS.
 * There is no count of free permits to fall out of step: freeing a dead thread's slot returns them.
 *
 * A taker loads VERSION, adds up the slots, adds its request to its own, and swaps VERSION for the
 * next number. Every take that finished before the load is in the sum, and any that finished since
 * fails the swap, so the total never exceeds the capacity. A taker that loses the swap takes its
 * request back and wakes the waiters, who may have counted it. One taker always wins: it is lock-free.
 */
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
  readonly rollBack: RollBack;
  readonly #words: Int32Array;
  readonly #version: number;
  readonly #capacity: number;
  readonly #waiting: WaitStrategy;
  readonly #hold: SlotHold;

  constructor(
    words: Int32Array,
    index: number,
    capacity: number,
    waiting: WaitStrategy,
    futex: number,
  ) {
    this.slots = new ThreadSlots(words, index + 1, STRIDE);
    this.#words = words;
    this.#version = index;
    this.#capacity = capacity;
    this.#waiting = waiting;
    this.#hold = new SlotHold(words, this.slots, waiting, futex);
    this.rollBack = this.#hold.rollBack;
  }

  /** Below zero while takers race. */
  get available(): number {
    const { slots } = this;
    let available = this.#capacity;
    for (let slot = slots.first, end = slots.end; slot < end; slot += STRIDE) {
      if (slot === this.#hold.slot) available -= this.#hold.count;
      else if (slots.isPublished(slot)) available -= Atomics.load(this.#words, slot + HOLDS);
    }
    return available;
  }

  /** What this thread holds, through any object. */
  get heldHere(): number {
    const slots = this.slots.ownedBy(OWN_TAG);
    return slots.reduce((sum, slot) => sum + Atomics.load(this.#words, slot + HOLDS), 0);
  }

  /** What this object holds. */
  get held(): number {
    return this.#hold.count;
  }

  fits(permits: number): boolean {
    return this.available >= permits && (this.#hold.slot !== NO_SLOT || !this.slots.isFull);
  }

  take(permits: number): boolean | undefined {
    const words = this.#words;
    const version = Atomics.load(words, this.#version);
    if (this.available < permits) {
      // A scan that overlaps a release and a take may count the same permits in two slots.
      return Atomics.load(words, this.#version) === version ? false : undefined;
    }
    if (!this.#publish(permits)) return false;
    if (Atomics.compareExchange(words, this.#version, version, version + 1) === version)
      return true;
    this.unlock(permits);
    return undefined;
  }

  unlock(permits: number): void {
    const hold = this.#hold;
    if (hold.count === permits) {
      hold.free();
      return;
    }
    Atomics.store(this.#words, hold.slot + HOLDS, hold.count - permits);
    this.#waiting.wake();
    hold.count -= permits;
  }

  /** Adds a request to this object's slot, where other takers count it. False if none is free. */
  #publish(permits: number): boolean {
    const hold = this.#hold;
    if (!hold.add(permits)) return false;
    Atomics.store(this.#words, hold.slot + HOLDS, hold.count);
    if (hold.count === permits) this.slots.publish(hold.slot);
    return true;
  }
}

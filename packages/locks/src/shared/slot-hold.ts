import { NO_SLOT, type RollBack, type ThreadSlots } from '@syncraft/core/internal';
import type { WaitStrategy } from './wait-strategy.js';

/** The word of a slot, after its owner's, that has the number of holds. */
export const HOLDS = 1;

/**
 * The permits or the reads that one object holds. While it has any, it owns a slot in a table of
 * `ThreadSlots`, by which `recover` finds them.
 */
export class SlotHold {
  slot = NO_SLOT;
  count = 0;
  readonly #words: Int32Array;
  readonly #slots: ThreadSlots;
  readonly #waiting: WaitStrategy;
  readonly #futex: number;

  constructor(words: Int32Array, slots: ThreadSlots, waiting: WaitStrategy, futex: number) {
    this.#words = words;
    this.#slots = slots;
    this.#waiting = waiting;
    this.#futex = futex;
  }

  /** Adds to the count, in this thread only. False if that takes a slot and none is free. */
  add(amount: number): boolean {
    if (this.slot === NO_SLOT) this.slot = this.#slots.claim();
    if (this.slot === NO_SLOT) return false;
    this.count += amount;
    return true;
  }

  /** Gives up the slot, with all its holds. */
  free(): void {
    // After a stack overflow below, this runs again.
    if (this.slot !== NO_SLOT) this.#slots.free(this.slot);
    this.slot = NO_SLOT;
    this.#waiting.wake();
    this.count = 0;
  }

  /** Its level is the count. */
  readonly rollBack: RollBack = (target, amount) => {
    const level = amount === undefined ? target : this.count - amount;
    if (level === undefined) return;
    const { slot } = this;
    const words = this.#words;
    this.count = level;
    if (slot !== NO_SLOT) {
      Atomics.store(words, level > 0 ? slot + HOLDS : slot, level);
      if (level === 0) this.slot = NO_SLOT;
    }
    // `Futex.forceWake`, without the call.
    Atomics.add(words, this.#futex, 2);
    Atomics.notify(words, this.#futex);
  };
}

import { OWN_TAG } from '../threads/thread.js';
import { ownerLevel, ownerRollBack, type RollBack } from './hold.js';

/*
 * One zeroed Int32 word: 0 when free, DIED when free after the holder died, and tag << 1 when held.
 */
const DIED = 1;
const HELD_HERE = OWN_TAG << 1;

/** Exclusion alone, for a lock that has its own way to wait. */
export class OwnerWord {
  /** Whether the last acquisition through this object followed a holder's death. */
  ownerDied = false;
  /** The last resort after a stack overflow: see hold.ts. */
  readonly rollBack: RollBack;
  readonly #words: Int32Array;
  readonly #at: number;

  /** `futex` is the index of the word that the lock's waiters sleep on. */
  constructor(words: Int32Array, index: number, futex: number) {
    this.rollBack = ownerRollBack(words, index, 1, futex);
    this.#words = words;
    this.#at = index;
  }

  /** The holder's tag, or 0. */
  get holder(): number {
    return Atomics.load(this.#words, this.#at) >>> 1;
  }

  /** As `Lockable.level`. */
  get level(): number {
    return ownerLevel(this.#words[this.#at], 1);
  }

  tryLock(): boolean {
    for (let free = 0; ; ) {
      const state = Atomics.compareExchange(this.#words, this.#at, free, HELD_HERE);
      if (state > DIED) return false;
      if (state === free) {
        this.ownerDied = state === DIED;
        return true;
      }
      free = state;
    }
  }

  free(ownerDied: boolean): void {
    Atomics.store(this.#words, this.#at, ownerDied ? DIED : 0);
  }

  recover(tag: number): boolean {
    return Atomics.compareExchange(this.#words, this.#at, tag << 1, DIED) === tag << 1;
  }
}

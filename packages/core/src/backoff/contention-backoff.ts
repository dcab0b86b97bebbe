import { now } from '../waiting/clock.js';
import { pause } from './spin.js';

/** Milliseconds from winning a race to losing the next, below which a lock counts as hot. */
const HOT_MS = 0.02;
/** The longest back-off, in pauses: about 5 µs, in which a winner locks some two hundred times. */
const MAX_PAUSES = 256;

/**
 * Leaves the winner of a hot lock alone for a while. Two threads that take turns at once move its
 * cache line on every turn, and together get through a third of the work of one.
 */
export class ContentionBackoff {
  #pauses = 0;
  #lastWin = -Infinity;

  /** Call before waiting, with the time now. It pauses only after losses in quick succession. */
  lose(time: number): void {
    const isHot = time - this.#lastWin < HOT_MS;
    this.#pauses = isHot ? Math.min(2 * this.#pauses + 1, MAX_PAUSES) : this.#pauses >> 1;
    if (this.#pauses > 0) pause(this.#pauses);
  }

  /** Call when that wait has ended with the lock. */
  win(): void {
    this.#lastWin = now();
  }
}

import { pause } from '@syncraft/core/internal';

/** Pauses of about 20 ns: long enough for the other end to move a few cache lines' worth of items. */
const PAUSES = 64;
/** Items that must follow a pause for it to have been worth it. */
const WORTHWHILE_ITEMS = 4;
/** Times not to pause after a pause in vain, which makes its average cost a few nanoseconds. */
const REST = 255;

/**
 * An end that keeps right up with the other takes its cache line after every item, which slows both
 * several times over. A short pause lets the other get ahead. Polling an idle queue never pauses,
 * and passing single items to and fro hardly ever.
 */
export class Backoff {
  #position = 0;
  #hasPaused = false;
  #rest = REST;

  /** Call when this end, now at `position`, has caught up with the other. */
  caughtUp(position: number): void {
    const moved = (position - this.#position) >>> 0;
    if (moved === 0) return;
    this.#position = position;
    if (this.#hasPaused && moved < WORTHWHILE_ITEMS) this.#rest = REST;
    this.#hasPaused = this.#rest === 0;
    if (this.#hasPaused) pause(PAUSES);
    else this.#rest--;
  }
}

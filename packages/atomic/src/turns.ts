import type { WaitOptions } from '@syncraft/core';
import { WaitQueue } from '@syncraft/core/internal';

/** First-in-first-out exclusion between the async writers of one value in one thread. */
export class Turns {
  #isTaken = false;
  readonly #queue = new WaitQueue<void>();

  tryEnter(): boolean {
    if (this.#isTaken) return false;
    this.#isTaken = true;
    return true;
  }

  /** Call it once `tryEnter` has failed and `checkWait` has passed. */
  enter(options: WaitOptions | undefined): Promise<void> {
    return this.#queue.wait(undefined, options);
  }

  leave(): void {
    const next = this.#queue.first;
    if (next === undefined) this.#isTaken = false;
    else this.#queue.resolve(next);
  }
}

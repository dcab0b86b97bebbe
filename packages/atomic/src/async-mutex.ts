import type { WaitOptions } from '@syncraft/core';
import { labelWait, WaitQueue } from '@syncraft/core/internal';

/** A bare first-in-first-out mutex for the async writers of one value in one thread. */
export class AsyncMutex {
  #isLocked = false;
  readonly #queue = new WaitQueue<void>();

  tryLock(): boolean {
    if (this.#isLocked) return false;
    // A dry run: if the release would overflow the stack, it does so while nothing is held.
    this.unlock();
    this.#isLocked = true;
    return true;
  }

  /** Call it once `tryLock` has failed and `checkWait` has passed. `call` names it in errors. */
  lock(options: WaitOptions | undefined, call: string): Promise<void> {
    return this.#queue.wait(undefined, labelWait(options, call));
  }

  unlock(): void {
    const next = this.#queue.first;
    if (next === undefined) this.#isLocked = false;
    else this.#queue.resolve(next);
  }
}

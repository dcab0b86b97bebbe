import type { WaitOptions } from '@syncraft/core';
import { WaitQueue } from '@syncraft/core/internal';

/** The tasks that entered between two waits. */
export interface Epoch {
  readonly number: number;
  members: number;
}

/** Waits for the tasks that have entered so far and for no later one, at O(1) a task. */
export class Epochs {
  #current: Epoch = { number: 0, members: 0 };
  /** Earlier epochs that still have members, oldest first. */
  readonly #sealed = new Set<Epoch>();
  readonly #waiters = new WaitQueue<void, number>();

  enter(): Epoch {
    this.#current.members++;
    return this.#current;
  }

  leave(epoch: Epoch): void {
    if (--epoch.members > 0 || epoch === this.#current) return;
    this.#sealed.delete(epoch);
    const oldest = this.#sealed.values().next().value ?? this.#current;
    for (let next = this.#waiters.first; next; next = this.#waiters.first) {
      if (next.data > oldest.number) return;
      this.#waiters.resolve(next, undefined);
    }
  }

  /** The options must have passed `checkWait`. */
  wait(options: WaitOptions | undefined): Promise<void> | undefined {
    if (this.#current.members > 0) {
      this.#sealed.add(this.#current);
      this.#current = { number: this.#current.number + 1, members: 0 };
    }
    return this.#sealed.size === 0 ? undefined : this.#waiters.wait(this.#current.number, options);
  }
}

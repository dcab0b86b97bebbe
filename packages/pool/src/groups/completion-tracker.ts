import type { WaitOptions } from '@syncraft/core';
import { WaitQueue } from '@syncraft/core/internal';

/** The jobs that were added between two waits. */
export interface Batch {
  readonly number: number;
  unfinished: number;
}

/** Waits for the jobs that have been added so far and for no later one, at O(1) a job. */
export class CompletionTracker {
  /** The batch that new jobs join. */
  current: Batch = { number: 0, unfinished: 0 };
  /** Earlier batches that still have unfinished jobs, oldest first. */
  readonly #sealed = new Set<Batch>();
  readonly #waiters = new WaitQueue<void, number>();

  /** Counts one more job, which passes the result to `done` when it ends. */
  add(): Batch {
    this.current.unfinished++;
    return this.current;
  }

  done(batch: Batch): void {
    if (--batch.unfinished > 0 || batch === this.current) return;
    this.#sealed.delete(batch);
    const oldest = this.#sealed.values().next().value ?? this.current;
    for (let next = this.#waiters.first; next; next = this.#waiters.first) {
      if (next.data > oldest.number) return;
      this.#waiters.resolve(next, undefined);
    }
  }

  /** The options must have passed `checkWait`. */
  wait(options: WaitOptions | undefined): Promise<void> | undefined {
    if (this.current.unfinished > 0) {
      this.#sealed.add(this.current);
      this.current = { number: this.current.number + 1, unfinished: 0 };
    }
    return this.#sealed.size === 0 ? undefined : this.#waiters.wait(this.current.number, options);
  }
}

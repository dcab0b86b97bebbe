import { ClosedError, type WaitOptions } from '@syncraft/core';
import {
  checkInteger,
  INSPECT,
  type InspectArguments,
  labelWait,
  refuseWait,
  show,
  WaitQueue,
} from '@syncraft/core/internal';

export function barrierClosed(): ClosedError {
  return new ClosedError('The barrier is closed');
}

/** Holds async tasks until a fixed number have arrived, lets them all go, and starts over. */
export class Barrier {
  /** How many arrivals end a round. */
  readonly parties: number;
  readonly #queue = new WaitQueue<boolean>();
  #isClosed = false;

  /** @param parties At least 1. */
  constructor(parties: number) {
    this.parties = checkInteger('parties', parties, 1);
  }

  /** How many have arrived in this round. */
  get waiting(): number {
    return this.#queue.size;
  }

  /** Whether `close` has been called. */
  get isClosed(): boolean {
    return this.#isClosed;
  }

  /**
   * Arrives, and waits for the rest. Resolves with true for the last to arrive, so that one task
   * can do a round's follow-up. A cancelled call takes its arrival back. Rejects with `ClosedError`
   * once the barrier is closed.
   */
  wait(options?: WaitOptions): Promise<boolean> {
    const refusal = refuseWait(options);
    if (refusal) return refusal;
    if (this.#isClosed) return Promise.reject(barrierClosed());
    const queue = this.#queue;
    // Only `toArray` leaves out every waiter whose signal has aborted, so it has the last word.
    if (queue.size + 1 < this.parties || queue.toArray().length + 1 < this.parties) {
      return queue.wait(undefined, labelWait(options, 'Barrier.wait'));
    }
    this.#queue.resolveAll(false);
    return Promise.resolve(true);
  }

  /** Fails this round's waiters and all later ones, for when a party will never come. */
  close(): void {
    this.#isClosed = true;
    this.#queue.rejectAll(barrierClosed());
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Barrier';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    const { parties, waiting, isClosed } = this;
    return show('Barrier', { parties, waiting, isClosed }, args);
  }
}

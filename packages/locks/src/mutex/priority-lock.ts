import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  type FutexWaiter,
  NO_SLOT,
  OWN_TAG,
  OwnerWord,
  PENDING,
  POLL,
  selfDeadlock,
  tagOf,
  WaitQueue,
} from '@syncraft/core/internal';
import { LockFutex } from '../shared/waiting.js';
import { BOARD_WORDS, isAsync, precedes, type Rank, WaiterBoard } from './waiter-board.js';

/*
 * Int32 words: an `OwnerWord`, the futex, and a `WaiterBoard`. A caller takes the lock only when no
 * call on the board precedes it. An object's async calls queue locally, and only the first is shown.
 *
 * No wake-up is lost: a wake follows every release and every change to the board, and a caller that
 * defers to an async one polls, because that one's thread may be busy or blocked. After a while it
 * hides that call, which shows itself again when its thread runs. The board affects only who goes
 * next, never exclusion.
 */
const FUTEX = 1;
const BOARD = 2;

/** Int32 words that a `PriorityLock` takes. They must be the last of their memory. */
export const PRIORITY_LOCK_WORDS = BOARD + BOARD_WORDS;

/** Milliseconds that a free lock is kept for an async caller: a few scheduler time slices. */
const RESERVATION_MS = 20;

const ignore = (): void => {};

/** The bare lock under `SharedPriorityMutex`. */
export class PriorityLock {
  readonly owner: OwnerWord;
  readonly futex: LockFutex;
  readonly board: WaiterBoard;
  readonly #queue = new WaitQueue<boolean, Rank>({ onCancel: () => this.#follow() });
  /** The first of the queued calls, and the futex wait that is made for it. */
  #head: Rank | undefined;
  #headWait: FutexWaiter | undefined;
  #watchedTicket: number | undefined;
  #watchedSince = 0;

  constructor(words: Int32Array, index: number) {
    this.owner = new OwnerWord(words, index);
    this.futex = new LockFutex(words, index + FUTEX, 'each');
    this.board = new WaiterBoard(words, index + BOARD);
  }

  tryLock(priority: number): boolean {
    const first = this.#queue.first;
    if (first !== undefined && first.priority >= priority) return false;
    return this.#take({ priority, ticket: undefined, slot: NO_SLOT }) === true;
  }

  /** Resolves with `ownerDied`. Call it once `tryLock` has failed. */
  lock(priority: number, options: WaitOptions | undefined): Promise<boolean> {
    const locked = this.#queue.wait(this.board.draw(priority, 'async'), options, priority);
    this.#follow();
    return locked;
  }

  lockSync(priority: number, options: SyncWaitOptions | undefined): void {
    if (this.tryLock(priority)) return;
    if (this.owner.holder === OWN_TAG) throw selfDeadlock();
    const rank = this.board.draw(priority, 'sync');
    try {
      this.futex.waitSync(() => this.#attempt(rank), options);
    } finally {
      this.#remove(rank);
    }
  }

  unlock(): void {
    this.owner.free(false);
    this.futex.wake();
  }

  unlockUnrepaired(): void {
    this.owner.free(true);
    this.futex.wake();
  }

  recover(threadId: number): boolean {
    const tag = tagOf(threadId);
    this.board.slots.recover(tag);
    const freed = this.owner.recover(tag);
    this.futex.forceWake();
    return freed;
  }

  /** Keeps the board and the futex wait in step with the first of the queued calls. */
  #follow(): void {
    const first = this.#queue.first;
    const previous = this.#head;
    if (first?.data === previous) return;
    const previousWait = this.#headWait;
    this.#head = first?.data;
    this.#headWait = undefined;
    if (first !== undefined) {
      const granted = (): void => {
        this.#queue.resolve(first, this.owner.ownerDied);
        this.#follow();
      };
      // Shown before its forerunner goes, so that no less urgent caller slips in between.
      if (this.board.post(first.data)) this.futex.wake();
      this.#retire(previous, previousWait);
      const wait = this.futex.watch(() => this.#attempt(first.data), granted, ignore);
      if (this.#head === first.data) this.#headWait = wait;
    } else {
      this.#retire(previous, previousWait);
    }
  }

  #retire(rank: Rank | undefined, wait: FutexWaiter | undefined): void {
    if (wait !== undefined) this.futex.unwatch(wait);
    if (rank !== undefined) this.#remove(rank);
  }

  #remove(rank: Rank): void {
    if (this.board.remove(rank)) this.futex.wake();
  }

  #attempt(rank: Rank): true | typeof PENDING | typeof POLL {
    if (this.board.post(rank)) this.futex.wake();
    return this.#take(rank);
  }

  #take(rank: Rank): true | typeof PENDING | typeof POLL {
    while (this.owner.holder === 0) {
      const best = this.board.best();
      if (best === undefined || !precedes(best, rank)) return this.owner.tryLock() || PENDING;
      if (!isAsync(best)) return PENDING;
      if (!this.#hasLapsed(best)) return POLL;
      this.board.slots.hide(best.slot);
      this.futex.wake();
    }
    this.#watchedTicket = undefined;
    return PENDING;
  }

  #hasLapsed({ ticket }: Rank): boolean {
    const now = performance.now();
    if (ticket !== this.#watchedTicket) {
      this.#watchedTicket = ticket;
      this.#watchedSince = now;
    }
    if (now - this.#watchedSince < RESERVATION_MS) return false;
    this.#watchedTicket = undefined;
    return true;
  }
}

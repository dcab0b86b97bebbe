import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  type FutexWaiter,
  NO_SLOT,
  now,
  OWN_TAG,
  OwnerWord,
  PENDING,
  POLL,
  type RollBack,
  selfDeadlock,
  tagOf,
  WaitQueue,
} from '@syncraft/core/internal';
import { LockFutex } from '../shared/wait-strategy.js';
import { isAsync, precedes, TABLE_WORDS, type WaiterEntry, WaiterTable } from './waiter-table.js';

/*
 * Int32 words: an `OwnerWord`, the futex, and a `WaiterTable`. A caller takes the lock only when no
 * call in the table precedes it. An object's async calls queue locally, and only the first is published.
 *
 * No wake-up is lost: a wake follows every release and every change to the table, and a caller that
 * lets an async one go first polls, because that one's thread may be busy or blocked. After a while it
 * hides that call, which is published again when its thread runs. The table affects only who goes
 * next, never exclusion.
 */
const FUTEX = 1;
const TABLE = 2;

/** Int32 words that a `PriorityLock` takes. They must be the last of their memory. */
export const PRIORITY_LOCK_WORDS = TABLE + TABLE_WORDS;

/** Milliseconds that a free lock is kept for an async caller: a few scheduler time slices. */
const RESERVATION_MS = 20;

const ignore = (): void => {};

/** The bare lock under `SharedPriorityMutex`. */
export class PriorityLock {
  readonly owner: OwnerWord;
  readonly futex: LockFutex;
  readonly table: WaiterTable;
  untilDryRun = 0;
  readonly #words: Int32Array;
  readonly #queue = new WaitQueue<boolean, WaiterEntry>({ onCancel: () => this.#syncHead() });
  /** The first of the queued calls, and the futex wait that is made for it. */
  #head: WaiterEntry | undefined;
  #headWait: FutexWaiter | undefined;
  /** The entry of the blocking call that is under way. */
  #blocked: WaiterEntry | undefined;
  /** The watch that the holder keeps for more urgent callers. */
  #holderWatch: FutexWaiter | undefined;
  /** The async call whose reservation this object is timing, and since when. */
  #timedTicket: number | undefined;
  #timedSince = 0;

  constructor(words: Int32Array, index: number) {
    this.#words = words;
    this.owner = new OwnerWord(words, index, index + FUTEX);
    this.futex = new LockFutex(words, index + FUTEX, 'each');
    this.table = new WaiterTable(words, index + TABLE);
  }

  get ownerDied(): boolean {
    return this.owner.ownerDied;
  }

  get level(): number {
    return this.owner.level;
  }

  tryLock(priority: number): boolean {
    const first = this.#queue.first;
    if (first !== undefined && first.priority >= priority) return false;
    return this.#take({ priority, ticket: undefined, slot: NO_SLOT }) === true;
  }

  /** Resolves with `ownerDied`. Call it once `tryLock` has failed. */
  lock(priority: number, options: WaitOptions | undefined): Promise<boolean> {
    const locked = this.#queue.wait(this.table.createEntry(priority, 'async'), options, priority);
    try {
      this.#syncHead();
    } catch {
      // The stack has overflowed. The call is queued, so it must not fail: go on from a fresh one.
      if (this.#headWait === undefined) this.#head = undefined;
      Promise.resolve().then(() => this.#syncHead());
    }
    return locked;
  }

  /** Call it once `tryLock` has failed. */
  lockSync(options: SyncWaitOptions | undefined, priority: number): void {
    if (this.owner.holder === OWN_TAG) throw selfDeadlock();
    const entry = this.table.createEntry(priority, 'sync');
    this.#blocked = entry;
    try {
      this.futex.waitSync(() => this.#attempt(entry), options);
    } finally {
      this.#remove(entry);
    }
  }

  /** Calls `onUrgent` if `isUrgent` becomes true before the release. Later calls add nothing. */
  watchAsHolder(isUrgent: () => boolean, onUrgent: () => void): void {
    this.#holderWatch ??= this.futex.watch(() => isUrgent() || PENDING, onUrgent, onUrgent);
  }

  unlock(): void {
    this.#free(false);
  }

  unlockUnrepaired(): void {
    this.#free(true);
  }

  /** It also takes a blocking call that overflowed the stack out of the table. */
  readonly rollBack: RollBack = (level, amount) => {
    const blocked = this.#blocked;
    if (level !== undefined && blocked !== undefined && blocked.slot !== NO_SLOT) {
      Atomics.store(this.#words, blocked.slot, 0);
      blocked.slot = NO_SLOT;
    }
    this.owner.rollBack(level, amount);
  };

  recover(threadId: number): boolean {
    const tag = tagOf(threadId);
    this.table.slots.recover(tag);
    const freed = this.owner.recover(tag);
    this.futex.forceWake();
    return freed;
  }

  #free(ownerDied: boolean): void {
    const watch = this.#holderWatch;
    this.#holderWatch = undefined;
    if (watch !== undefined) this.futex.unwatch(watch);
    this.owner.free(ownerDied);
    this.futex.wake();
  }

  /** Keeps the table and the futex wait in step with the first of the queued calls. */
  #syncHead(): void {
    const first = this.#queue.first;
    const previous = this.#head;
    if (first?.data === previous) return;
    // Published before the call ahead is removed, so that no less urgent caller slips in between.
    if (first !== undefined && this.table.publish(first.data)) this.futex.wake();
    if (this.#headWait !== undefined) this.futex.unwatch(this.#headWait);
    if (previous !== undefined) this.#remove(previous);
    this.#head = first?.data;
    this.#headWait = undefined;
    if (first === undefined) return;
    // A call whose signal has aborted leaves the queue before `onCancel` says so.
    const attempt = () => (this.#queue.has(first) ? this.#attempt(first.data) : PENDING);
    const granted = (): void => {
      this.#queue.resolve(first, this.owner.ownerDied);
      this.#syncHead();
    };
    const wait = this.futex.watch(attempt, granted, ignore);
    if (this.#head === first.data) this.#headWait = wait;
  }

  #remove(entry: WaiterEntry): void {
    if (this.table.remove(entry)) this.futex.wake();
  }

  #attempt(entry: WaiterEntry): true | typeof PENDING | typeof POLL {
    if (this.table.publish(entry)) this.futex.wake();
    return this.#take(entry);
  }

  #take(entry: WaiterEntry): true | typeof PENDING | typeof POLL {
    while (this.owner.holder === 0) {
      const best = this.table.best();
      if (best === undefined || !precedes(best, entry)) return this.owner.tryLock() || PENDING;
      if (!isAsync(best)) return PENDING;
      if (!this.#isReservationOver(best)) return POLL;
      this.table.slots.hide(best.slot);
      this.futex.wake();
    }
    this.#timedTicket = undefined;
    return PENDING;
  }

  #isReservationOver({ ticket }: WaiterEntry): boolean {
    const time = now();
    if (ticket !== this.#timedTicket) {
      this.#timedTicket = ticket;
      this.#timedSince = time;
    }
    if (time - this.#timedSince < RESERVATION_MS) return false;
    this.#timedTicket = undefined;
    return true;
  }
}

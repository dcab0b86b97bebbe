import { type Guard, inertSignal, released } from '../guards/guard.js';
import type { LocalLock, SuspendableGuard } from '../guards/local-guard.js';
import type { PermitQueue } from '../permits/permit-queue.js';

/** A hold for reading, which others may share. */
export interface ReadGuard<T = undefined> extends Guard {
  /** The guarded value. Throws `LockStateError` after the release. */
  readonly value: T;
  /** Never aborts, as this lock cannot be lost. It is there for code written against `Locker`. */
  readonly signal: AbortSignal;
}

/** The sole hold, for writing. */
export interface WriteGuard<T = undefined> extends ReadGuard<T> {
  /** The guarded value. Assign to replace it. Throws `LockStateError` after the release. */
  value: T;
  /**
   * Trades this guard for one that reads, with no writer in between. Release the new guard;
   * releasing this one then does nothing.
   */
  downgrade(): ReadGuard<T>;
}

/** A reader takes one permit and a writer all of them: more than there can be readers in memory. */
export const ALL_PERMITS = 2 ** 30 - 1;

/** The readers' or the writers' side of an `RWLock`, as a lock of its own. */
export class LocalSide<T> implements LocalLock<T> {
  readonly #cell: { value: T };
  readonly #queue: PermitQueue<ReadGuard<T>>;
  readonly #permits: number;

  constructor(cell: { value: T }, queue: PermitQueue<ReadGuard<T>>, permits: number) {
    this.#cell = cell;
    this.#queue = queue;
    this.#permits = permits;
  }

  get value(): T {
    return this.#cell.value;
  }

  set value(value: T) {
    this.#cell.value = value;
  }

  unlock(): void {
    this.#queue.give(this.#permits);
  }

  async relock(): Promise<void> {
    if (this.#queue.canTake(this.#permits, 0)) this.#queue.available -= this.#permits;
    else await this.#queue.wait(this.#permits, undefined, 0);
  }

  /** Gives back all of a writer's permits but one, and returns a guard for that one. */
  downgrade(): ReadGuard<T> {
    const reader = new LocalReadGuard(new LocalSide(this.#cell, this.#queue, 1));
    this.#queue.give(this.#permits - 1);
    return reader;
  }
}

export class LocalReadGuard<T> implements ReadGuard<T>, SuspendableGuard<T> {
  #side: LocalSide<T> | null | undefined;

  constructor(side: LocalSide<T>) {
    this.#side = side;
  }

  get [Symbol.toStringTag](): string {
    return 'ReadGuard';
  }

  get value(): T {
    return (this.#side ?? released()).value;
  }

  get signal(): AbortSignal {
    return inertSignal(this);
  }

  release(): void {
    const side = this.#side;
    this.#side = undefined;
    side?.unlock();
  }

  [Symbol.dispose](): void {
    this.release();
  }

  exchangeLock(side: LocalSide<T> | null): LocalSide<T> | null | undefined {
    const previous = this.#side;
    this.#side = side;
    return previous;
  }
}

export class LocalWriteGuard<T> implements WriteGuard<T>, SuspendableGuard<T> {
  #side: LocalSide<T> | null | undefined;

  constructor(side: LocalSide<T>) {
    this.#side = side;
  }

  get [Symbol.toStringTag](): string {
    return 'WriteGuard';
  }

  get value(): T {
    return (this.#side ?? released()).value;
  }

  set value(value: T) {
    (this.#side ?? released()).value = value;
  }

  downgrade(): ReadGuard<T> {
    const reader = (this.#side ?? released()).downgrade();
    this.#side = undefined;
    return reader;
  }

  get signal(): AbortSignal {
    return inertSignal(this);
  }

  release(): void {
    const side = this.#side;
    this.#side = undefined;
    side?.unlock();
  }

  [Symbol.dispose](): void {
    this.release();
  }

  exchangeLock(side: LocalSide<T> | null): LocalSide<T> | null | undefined {
    const previous = this.#side;
    this.#side = side;
    return previous;
  }
}

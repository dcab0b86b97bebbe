import { type Guard, quietSignal, released } from '../guards/guard.js';

/** A hold for reading, which others may share. */
export interface ReadGuard<T = undefined> extends Guard {
  /** The guarded value. Throws `LockStateError` after the release. */
  readonly value: T;
}

/** The sole hold, for writing. */
export interface WriteGuard<T = undefined> extends Guard {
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

export interface RWState<T> {
  value: T;
  readonly permits: { give(permits: number): void };
}

export class LocalReadGuard<T> implements ReadGuard<T> {
  #state: RWState<T> | undefined;

  constructor(state: RWState<T>) {
    this.#state = state;
  }

  get value(): T {
    return (this.#state ?? released()).value;
  }

  get signal(): AbortSignal {
    return quietSignal(this);
  }

  release(): void {
    const state = this.#state;
    this.#state = undefined;
    state?.permits.give(1);
  }

  [Symbol.dispose](): void {
    this.release();
  }
}

export class LocalWriteGuard<T> implements WriteGuard<T> {
  #state: RWState<T> | undefined;

  constructor(state: RWState<T>) {
    this.#state = state;
  }

  get value(): T {
    return (this.#state ?? released()).value;
  }

  set value(value: T) {
    (this.#state ?? released()).value = value;
  }

  downgrade(): ReadGuard<T> {
    const state = this.#state ?? released();
    this.#state = undefined;
    state.permits.give(ALL_PERMITS - 1);
    return new LocalReadGuard(state);
  }

  get signal(): AbortSignal {
    return quietSignal(this);
  }

  release(): void {
    const state = this.#state;
    this.#state = undefined;
    state?.permits.give(ALL_PERMITS);
  }

  [Symbol.dispose](): void {
    this.release();
  }
}

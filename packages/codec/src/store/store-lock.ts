import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  BRIEF_SPIN_ROUNDS,
  backOff,
  LockWord,
  labelWait,
  lockTimedOut,
  lockWithin,
  OWN_TAG,
  PENDING,
  prepareHold,
} from '@syncraft/core/internal';
import { ABANDONED_BY, LOCK_AT } from './layout.js';

/** Its `then` is a built-in, and so needs less stack than any function of ours. */
const RESOLVED = Promise.resolve();

/**
 * How to get a lock that another thread holds. With options, block as they say. With `undefined`,
 * block, but the main thread gives up in the end with `TimeoutError`, as it may be the one that has
 * to recover a dead holder's lock. With a number, spin for so many rounds and then give up.
 */
type Acquisition = SyncWaitOptions | undefined | number;

function nothing(): void {}

interface Hooks {
  /** Runs before each action. */
  open(isNested: boolean): void;
  /** Runs after the outermost action, and ends by unlocking `word`. */
  close(): void;
}

/**
 * A reentrant lock. That is sound because a store runs no user code in the middle of a change.
 *
 * A stack overflow while it is being released counts as a death: the lock is freed at once, the
 * next holder repairs the store, and a microtask makes sure that there is a next holder.
 */
export class StoreLock {
  readonly word: LockWord;
  readonly #header: Int32Array;
  readonly #kind: string;
  readonly #hooks: Hooks;
  #isReclaiming = false;

  constructor(header: Int32Array, kind: string, hooks: Hooks) {
    this.word = new LockWord(header, LOCK_AT);
    this.#header = header;
    this.#kind = kind;
    this.#hooks = hooks;
  }

  /** Whether a call on this thread's stack holds the lock. */
  get isHeldHere(): boolean {
    return this.word.level === 1 && this.#header[ABANDONED_BY] !== OWN_TAG;
  }

  /** Runs `action` under the lock, or gives `PENDING` after a spin. `method` names it in errors. */
  hold<R>(action: () => R, how: Acquisition, method?: string): R | typeof PENDING {
    const { word } = this;
    const header = this.#header;
    const isHeld = word.level === 1;
    if (isHeld && header[ABANDONED_BY] !== OWN_TAG) {
      this.#hooks.open(true);
      return action();
    }
    prepareHold(word, nothing);
    try {
      if (!isHeld && !word.tryLock() && !this.#acquire(how, method)) return PENDING;
      header[ABANDONED_BY] = 0;
      this.#hooks.open(false);
      return action();
    } finally {
      try {
        if (word.level === 1) this.#hooks.close();
      } catch {
        // The action's outcome stands, so nothing may be thrown from here.
        header[ABANDONED_BY] = OWN_TAG;
        try {
          if (!this.#isReclaiming) RESOLVED.then(this.reclaim);
          word.rollBack(0);
        } catch {}
      }
    }
  }

  /** Waits without blocking, after this object's earlier async calls. */
  async holdAsync<R>(action: () => R, options: WaitOptions | undefined): Promise<R> {
    const { word } = this;
    const result = word.queued > 0 || this.isHeldHere ? PENDING : this.hold(action, 0);
    if (result !== PENDING) return result;
    await word.lock(labelWait(options, this.#nameOf('withLock')));
    // `hold` takes over a lock that this thread has abandoned.
    this.#header[ABANDONED_BY] = OWN_TAG;
    return this.hold(action, undefined) as R;
  }

  /** Repairs the store if a holder left it in haste, unless another thread is doing so. */
  readonly reclaim = (): void => {
    if (this.#header[ABANDONED_BY] === 0) return;
    this.#isReclaiming = true;
    try {
      this.hold(nothing, BRIEF_SPIN_ROUNDS);
    } finally {
      this.#isReclaiming = false;
    }
  };

  #acquire(how: Acquisition, method: string | undefined): boolean {
    const { word } = this;
    if (typeof how === 'number') {
      for (let round = 0; round < how; round++) {
        backOff(round, 0);
        if (word.tryLock()) return true;
      }
      return false;
    }
    if (how !== undefined) word.lockSync(labelWait(how, this.#nameOf(method)));
    else if (!lockWithin(word)) {
      throw lockTimedOut(undefined, { call: this.#nameOf(method), holder: () => word.holder });
    }
    return true;
  }

  #nameOf(method: string | undefined): string {
    return method === undefined ? this.#kind : `${this.#kind}.${method}`;
  }
}

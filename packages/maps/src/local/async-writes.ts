import { LockStateError, type WaitOptions } from '@syncraft/core';
import { isThenable, WaitQueue } from '@syncraft/core/internal';
import type { Hasher } from '../hashing/hasher.js';
import { type KeyLock, KeyLocks } from './key-locks.js';
import { createTable, type KeyTable } from './key-table.js';

/** Runs of one update's callback before it gives up. It stops one that keeps writing its own key. */
const MAX_RUNS = 100;

/**
 * How a synchronous call changed a key. One that has read the old value is `'dependent'`: an update in
 * flight cannot be treated as having come before it.
 */
export type WriteKind = 'blind' | 'dependent';

/** For each key, what to tell the callback in flight when a synchronous call writes the key. */
export type Watchers<K> = KeyTable<K, (kind: WriteKind) => void>;

type Compute<K, V> = (key: K, signal: AbortSignal) => V | PromiseLike<V>;

/** An update's callback, given what the key holds. */
type Update<V, R> = (value: V | undefined, isPresent: boolean) => R | PromiseLike<R>;

/**
 * The calls on a `ConcurrentMap` that span an `await`. Each takes effect at one moment while it is in
 * flight: when it stores its result, or else just before the synchronous write that replaces it.
 *
 * A failure is handled in a later microtask, since it may be a stack overflow.
 */
export class AsyncWrites<K, V> {
  readonly locks: KeyLocks<K>;
  readonly #table: KeyTable<K, V>;
  readonly #watchers: Watchers<K>;
  /** The callers of each computation that a new caller may still join. */
  readonly #callers: KeyTable<K, WaitQueue<V>>;

  constructor(table: KeyTable<K, V>, watchers: Watchers<K>, hasher: Hasher<K> | undefined) {
    this.locks = new KeyLocks(hasher);
    this.#table = table;
    this.#watchers = watchers;
    this.#callers = createTable(hasher);
  }

  /** Stores what `run` gives. It runs again if a write that read the value has come in between. */
  async update<R extends V | undefined>(
    key: K,
    run: Update<V, R>,
    options: WaitOptions | undefined,
  ): Promise<R> {
    const table = this.#table;
    const lock = this.locks.forKey(key);
    let value: V | undefined;
    let isPresent = false;
    let isStale = true;
    let isReplaced = false;
    // It follows the key only as far as the first blind write, just before which the update counts.
    const watch = (kind: WriteKind): void => {
      isReplaced ||= kind === 'blind';
      if (isReplaced) return;
      value = table.get(key);
      isPresent = value !== undefined || table.has(key);
      isStale = true;
    };
    try {
      const wait = lock.acquire(options);
      if (wait !== undefined) await wait;
      this.#watchers.set(key, watch);
      watch('dependent');
      let result!: R;
      for (let runs = 0; isStale; runs++) {
        if (runs === MAX_RUNS) {
          throw new LockStateError(`The key changed during each of ${MAX_RUNS} runs of its update`);
        }
        isStale = false;
        const pending = run(value, isPresent);
        result = (isThenable(pending) ? await pending : pending) as R;
      }
      // Nothing that can fail comes after the write, and the next holder resumes in a later microtask.
      this.#unlock(key, lock, watch);
      if (isReplaced) return result;
      if (result === undefined) table.delete(key);
      else table.set(key, result as V);
      return result;
    } catch (error) {
      await undefined;
      this.#unlock(key, lock, watch);
      throw error;
    }
  }

  /** Joins the key's computation, or starts one. The options must have passed `checkWait`. */
  compute(key: K, compute: Compute<K, V>, options: WaitOptions | undefined): Promise<V> {
    const joined = this.#callers.get(key);
    if (joined !== undefined) return joined.wait(undefined, options);
    const abandon = new AbortController();
    const table = this.#table;
    const lock = this.locks.forKey(key);
    let isLocked = false;
    let isDetached = false;
    /** What a write that saw the key absent has stored. The computed result cannot come before it. */
    let stored: { value: V } | undefined;
    // From here on the result is not stored, so the key is free for other calls.
    const detach = (kind?: WriteKind): void => {
      if (kind === 'dependent') stored = { value: table.get(key) as V };
      if (this.#callers.get(key) === callers) this.#callers.delete(key);
      isDetached = true;
      if (isLocked) this.#unlock(key, lock, detach);
    };
    const callers = new WaitQueue<V>({
      onCancel() {
        if (callers.size > 0) return;
        detach();
        abandon.abort();
      },
    });
    const run = async (): Promise<void> => {
      try {
        this.#callers.set(key, callers);
        const wait = lock.acquire({ signal: abandon.signal });
        if (wait !== undefined) await wait;
        isLocked = true;
        if (!isDetached && !table.has(key)) {
          this.#watchers.set(key, detach);
          const pending = compute(key, abandon.signal);
          const result = (isThenable(pending) ? await pending : pending) as V;
          // With no caller left, all were cancelled, though the last may not have been told yet.
          if (!isDetached && callers.size > 0) table.set(key, result);
          else if (!table.has(key)) callers.resolveAll(stored ? stored.value : result);
        }
        callers.resolveAll(table.get(key) as V);
        detach();
      } catch (error) {
        await undefined;
        callers.rejectAll(error);
        this.#unlock(key, lock, detach);
        detach();
      }
    };
    const result = callers.wait(undefined, options);
    void run();
    return result;
  }

  #unlock(key: K, lock: KeyLock, watcher: (kind: WriteKind) => void): void {
    lock.release();
    if (this.#watchers.get(key) === watcher) this.#watchers.delete(key);
  }
}

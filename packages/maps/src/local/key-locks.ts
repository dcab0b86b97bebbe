import type { WaitOptions } from '@syncraft/core';
import { type Guard, Mutex, RWLock } from '@syncraft/locks';
import type { Hasher } from '../hashing/hasher.js';
import { createTable, type KeyTable } from './key-table.js';

interface KeyMutex {
  readonly mutex: Mutex;
  /** Calls that hold the mutex or wait for it. At 0 it is dropped. */
  calls: number;
}

/** One call's lock on a key. */
export interface KeyLock {
  /** Gives a promise only if it has to wait. */
  acquire(options: WaitOptions | undefined): Promise<void> | undefined;
  /** Frees whatever `acquire` got, even if that failed half way. A second call does nothing. */
  release(): void;
}

/**
 * Orders the async calls on a `ConcurrentMap`. A call on one key holds that key's mutex and a read
 * lock on the whole map. A call on the whole map holds the write lock.
 */
export class KeyLocks<K> {
  readonly #whole = new RWLock();
  readonly #mutexes: KeyTable<K, KeyMutex>;
  /** Calls that hold a lock or wait for one. */
  #calls = 0;
  #onIdle: (() => void) | undefined;

  constructor(hasher: Hasher<K> | undefined) {
    this.#mutexes = createTable(hasher);
  }

  forKey(key: K): KeyLock {
    let entry: KeyMutex | undefined;
    let readGuard: Guard | undefined;
    let keyGuard: Guard | undefined;
    return {
      // A call joins both queues in one step, so they agree on the order, and no call holds what an
      // earlier one waits for.
      acquire: (options) => {
        entry = this.#join(key);
        const { mutex } = entry;
        readGuard = this.#whole.tryRead();
        keyGuard = mutex.tryLock();
        if (readGuard !== undefined && keyGuard !== undefined) return undefined;
        const waits = [readGuard ?? this.#whole.read(options), keyGuard ?? mutex.lock(options)];
        return Promise.allSettled(waits).then(([read, own]) => {
          if (read.status === 'fulfilled') readGuard = read.value;
          if (own.status === 'fulfilled') keyGuard = own.value;
          for (const wait of [read, own]) if (wait.status === 'rejected') throw wait.reason;
        });
      },
      release: () => {
        readGuard?.release();
        keyGuard?.release();
        readGuard = keyGuard = undefined;
        if (entry === undefined) return;
        if (entry.calls === 1) this.#mutexes.delete(key);
        this.#leave();
        entry.calls--;
        entry = undefined;
      },
    };
  }

  /** Runs `fn` after every earlier call, and before any later one. */
  async withWhole<R>(fn: () => R | PromiseLike<R>, options: WaitOptions | undefined): Promise<R> {
    this.#calls++;
    try {
      return await this.#whole.withWrite(fn, options);
    } finally {
      this.#leave();
    }
  }

  /** Calls back once, as soon as no call holds a lock or waits for one. */
  whenIdle(callback: () => void): void {
    if (this.#calls === 0) callback();
    else this.#onIdle = callback;
  }

  #join(key: K): KeyMutex {
    const entry = this.#mutexes.get(key) ?? { mutex: new Mutex(), calls: 0 };
    if (entry.calls === 0) this.#mutexes.set(key, entry);
    entry.calls++;
    this.#calls++;
    return entry;
  }

  #leave(): void {
    if (--this.#calls > 0) return;
    this.#onIdle?.();
    this.#onIdle = undefined;
  }
}

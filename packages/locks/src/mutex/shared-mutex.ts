import type { Handle } from '@syncraft/core';
import { Attachment, HEADER_WORDS, LINE_WORDS, LOCK_WORDS } from '@syncraft/core/internal';
import { sharedOrderKey } from '../lockers/order-key.js';
import { MutexWord, SharedExclusiveLock } from '../shared/exclusive-lock.js';
import { openGuarded, type SharedValue } from '../shared/shared-value.js';

/*
 * Int32 words: the region's header, a `LockWord` (which says why no wake-up is lost), the order
 * key, and padding, so that two mutexes never share a cache line.
 *
 * `lock` swaps this thread's tag into the `LockWord`, or else sleeps on its futex, and wraps the hold
 * in a guard. The methods are in exclusive-lock.ts.
 */
const LAYOUT = { kind: 'SharedMutex', version: 1 } as const;
const LOCK = HEADER_WORDS;
const KEY = LOCK + LOCK_WORDS;

/** Names a `SharedMutex` and the array it guards, for another thread. */
export interface SharedMutexHandle<T extends SharedValue = undefined>
  extends Handle<'SharedMutex'> {
  readonly value: T;
}

/**
 * Lets one thread at a time use shared memory. Newcomers may barge, but a waiter that has been
 * passed over for about 1 ms goes next. Not re-entrant.
 */
export class SharedMutex<T extends SharedValue = undefined> extends SharedExclusiveLock<T> {
  /** Send it to another thread, and attach there with `SharedMutex.from`. */
  readonly handle: SharedMutexHandle<T>;

  /** @param value An array on a `SharedArrayBuffer`, which travels with the handle. */
  constructor(value?: T) {
    const handle = openGuarded(LAYOUT, LINE_WORDS, value);
    const words = new Int32Array(handle.buffer);
    const orderKey = sharedOrderKey(words, KEY, !(value instanceof Attachment));
    super(handle, new MutexWord(words, LOCK), orderKey);
    this.handle = handle;
  }

  /** Attaches to another thread's mutex. Throws `HandleError` for any other handle. */
  static from<T extends SharedValue = undefined>(handle: SharedMutexHandle<T>): SharedMutex<T> {
    return new SharedMutex<T>(new Attachment(LAYOUT, handle) as never);
  }
}

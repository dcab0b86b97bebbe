import type { Handle } from '@syncraft/core';
import { Attachment } from '@syncraft/core/internal';
import type { SharedValue } from '../shared/shared-value.js';
import { LockFutex } from '../shared/wait-strategy.js';
import { openRW, SharedReadWriteLock, type SharedRWLockOptions } from './shared-read-write-lock.js';

// shared-read-write-lock.ts has the memory layout and the path of a call.
const LAYOUT = { kind: 'SharedRWLock', version: 2 } as const;

/** Names a `SharedRWLock` and the array it guards, for another thread. */
export interface SharedRWLockHandle<T extends SharedValue = undefined>
  extends Handle<'SharedRWLock'> {
  readonly value: T;
}

/**
 * Lets many threads read shared memory, or one write it. Newcomers may barge, but a reader or
 * writer that has been passed over for about 1 ms goes next, so neither side starves.
 */
export class SharedRWLock<T extends SharedValue = undefined> extends SharedReadWriteLock<T> {
  /** Send it to another thread, and attach there with `SharedRWLock.from`. */
  readonly handle: SharedRWLockHandle<T>;

  /** @param value An array on a `SharedArrayBuffer`, which travels with the handle. */
  constructor(value?: T, options?: SharedRWLockOptions) {
    const handle = openRW(LAYOUT, value, options);
    super(handle, !(value instanceof Attachment), LockFutex);
    this.handle = handle;
  }

  /** Attaches to another thread's lock. Throws `HandleError` for any other handle. */
  static from<T extends SharedValue = undefined>(handle: SharedRWLockHandle<T>): SharedRWLock<T> {
    return new SharedRWLock<T>(new Attachment(LAYOUT, handle) as never);
  }
}

import type { Handle } from '@syncraft/core';
import { Attachment } from '@syncraft/core/internal';
import {
  openRW,
  SharedReadWriteLock,
  type SharedRWLockOptions,
} from '../rw/shared-read-write-lock.js';
import type { SharedValue } from '../shared/shared-value.js';
import { SpinWait } from './spin-wait.js';

// shared-read-write-lock.ts has the memory layout and the path of a call.
const LAYOUT = { kind: 'SharedRWSpinLock', version: 2 } as const;

/** Names a `SharedRWSpinLock` and the array it guards, for another thread. */
export interface SharedRWSpinLockHandle<T extends SharedValue = undefined>
  extends Handle<'SharedRWSpinLock'> {
  readonly value: T;
}

/**
 * A `SharedRWLock` for very short sections. Waiters poll with exponential back-off, so a release
 * never pays for a wake-up, and a long hold costs the waiters CPU time. Neither side starves.
 */
export class SharedRWSpinLock<T extends SharedValue = undefined> extends SharedReadWriteLock<T> {
  /** Send it to another thread, and attach there with `SharedRWSpinLock.from`. */
  readonly handle: SharedRWSpinLockHandle<T>;

  /** @param value An array on a `SharedArrayBuffer`, which travels with the handle. */
  constructor(value?: T, options?: SharedRWLockOptions) {
    const handle = openRW(LAYOUT, value, options);
    super(handle, !(value instanceof Attachment), SpinWait);
    this.handle = handle;
  }

  /** Attaches to another thread's lock. Throws `HandleError` for any other handle. */
  static from<T extends SharedValue = undefined>(
    handle: SharedRWSpinLockHandle<T>,
  ): SharedRWSpinLock<T> {
    return new SharedRWSpinLock<T>(new Attachment(LAYOUT, handle) as never);
  }
}

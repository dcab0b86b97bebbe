import type { Handle, SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  Attachment,
  HEADER_WORDS,
  LINE_WORDS,
  labelWait,
  OWN_TAG,
  OwnerWord,
  PENDING,
  selfDeadlock,
  tagOf,
} from '@syncraft/core/internal';
import { sharedOrderKey } from '../lockers/order-key.js';
import { type BareLock, SharedExclusiveLock } from '../shared/exclusive-lock.js';
import { openGuarded, type SharedValue } from '../shared/shared-value.js';
import { SpinWait } from './spin-wait.js';

/*
 * Int32 words: the region's header, an `OwnerWord`, the word of a `SpinWait`, the order key, and
 * padding to a cache line. Waiters poll, so there is no wake-up to lose.
 *
 * `lock` swaps this thread's tag into the `OwnerWord`, and backs off between tries. The methods are in
 * exclusive-lock.ts.
 */
const LAYOUT = { kind: 'SharedSpinLock', version: 1 } as const;
const OWNER = HEADER_WORDS;
const WAITING = OWNER + 1;
const KEY = WAITING + 1;

class SpinWord extends OwnerWord implements BareLock {
  untilDryRun = 0;
  readonly #waiting: SpinWait;
  /** Looks before it swaps, so that a waiter leaves the holder its cache line. */
  readonly #attempt = (): boolean | typeof PENDING =>
    this.holder === 0 && this.tryLock() ? this.ownerDied : PENDING;

  constructor(words: Int32Array) {
    super(words, OWNER, WAITING);
    this.#waiting = new SpinWait(words, WAITING);
  }

  get queued(): number {
    return this.#waiting.queued;
  }

  lockSync(options?: SyncWaitOptions): void {
    if (this.tryLock()) return;
    if (this.holder === OWN_TAG) throw selfDeadlock();
    this.#waiting.waitSync(this.#attempt, this.#nameHolder(options));
  }

  lock(options?: WaitOptions): Promise<boolean> {
    return this.#waiting.wait(this.#attempt, this.#nameHolder(options));
  }

  unlock(): void {
    this.free(false);
    this.#waiting.wake();
  }

  unlockUnrepaired(): void {
    this.free(true);
    this.#waiting.wake();
  }

  override recover(threadId: number): boolean {
    const freed = super.recover(tagOf(threadId));
    this.#waiting.forceWake();
    return freed;
  }

  #nameHolder(options: WaitOptions | undefined): WaitOptions | undefined {
    return options && labelWait(options, 'SharedSpinLock.lock', () => this.holder);
  }
}

/** Names a `SharedSpinLock` and the array it guards, for another thread. */
export interface SharedSpinLockHandle<T extends SharedValue = undefined>
  extends Handle<'SharedSpinLock'> {
  readonly value: T;
}

/**
 * A `SharedMutex` for very short sections. Waiters poll with exponential back-off, so a release
 * never pays for a wake-up. It is not fair: a busy thread can keep another waiting for long.
 */
export class SharedSpinLock<T extends SharedValue = undefined> extends SharedExclusiveLock<T> {
  /** Send it to another thread, and attach there with `SharedSpinLock.from`. */
  readonly handle: SharedSpinLockHandle<T>;

  /** @param value An array on a `SharedArrayBuffer`, which travels with the handle. */
  constructor(value?: T) {
    const handle = openGuarded(LAYOUT, LINE_WORDS, value);
    const words = new Int32Array(handle.buffer);
    const orderKey = sharedOrderKey(words, KEY, !(value instanceof Attachment));
    super(handle, new SpinWord(words), orderKey);
    this.handle = handle;
  }

  /** Attaches to another thread's lock. Throws `HandleError` for any other handle. */
  static from<T extends SharedValue = undefined>(
    handle: SharedSpinLockHandle<T>,
  ): SharedSpinLock<T> {
    return new SharedSpinLock<T>(new Attachment(LAYOUT, handle) as never);
  }
}

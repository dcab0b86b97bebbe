import type { Handle, SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  Attachment,
  checkObject,
  checkSync,
  HEADER_WORDS,
  HOLDER,
  INSPECT,
  type InspectArguments,
  labelWait,
  lockHold,
  OWN_TAG,
  show,
  tryHold,
} from '@syncraft/core/internal';
import { assertHeld, labelPlain, withGuard, withGuardSync } from '../guards/guard.js';
import { type SharedGuard, ThreadGuard, tryGuard } from '../guards/shared-guard.js';
import type { Locker } from '../lockers/locker.js';
import { KEY_WORDS, sharedOrderKey } from '../lockers/order-key.js';
import { openGuarded, type SharedValue } from '../shared/shared-value.js';
import { type Preemptible, preempt } from './preemptible.js';
import { PRIORITY_LOCK_WORDS, PriorityLock } from './priority-lock.js';
import { checkPriority, checkPriorityWait, type PriorityOptions } from './priority-options.js';

/*
 * Int32 words: the region's header, the order key, and a `PriorityLock`, whose file gives the path
 * of a call and says why no wake-up is lost.
 */
const LAYOUT = { kind: 'SharedPriorityMutex', version: 1 } as const;
const KEY = HEADER_WORDS;
const LOCK = KEY + KEY_WORDS;

/** Names a `SharedPriorityMutex` and the array it guards, for another thread. */
export interface SharedPriorityMutexHandle<T extends SharedValue = undefined>
  extends Handle<'SharedPriorityMutex'> {
  readonly value: T;
}

/**
 * The hold on a `SharedPriorityMutex`. A holder that never yields to its event loop should poll
 * `guard.signal.aborted` or `guard.urgentPriority`: both look afresh each time.
 */
export interface SharedPriorityMutexGuard<T = undefined>
  extends Omit<SharedGuard<T>, 'signal'>,
    Preemptible {}

class PriorityGuard<T> extends ThreadGuard<T> implements SharedPriorityMutexGuard<T> {
  readonly #lock: PriorityLock;
  readonly #priority: number;
  #controller: AbortController | undefined;

  constructor(lock: PriorityLock, value: T, priority: number) {
    super(lock, value);
    this.#lock = lock;
    this.#priority = priority;
  }

  get urgentPriority(): number | undefined {
    const priority = this.isHeld ? this.#lock.table.best()?.priority : undefined;
    return priority !== undefined && priority > this.#priority ? priority : undefined;
  }

  /** Only a holder that asks for the signal pays for watching the table. */
  override get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    const controller = this.#controller;
    if (this.urgentPriority !== undefined) {
      preempt(controller);
    } else if (this.isHeld) {
      this.#lock.watchAsHolder(
        () => this.urgentPriority !== undefined,
        () => preempt(controller),
      );
    }
    return controller.signal;
  }
}

/**
 * A mutex that serves the most urgent thread first, and tells its holder when a more urgent one
 * waits. Nobody barges, so it is slower than `SharedMutex`, and urgent callers can keep the others
 * waiting without end. Up to 256 waiting threads are ranked; more wait for a place.
 */
export class SharedPriorityMutex<T extends SharedValue = undefined>
  implements Locker<SharedPriorityMutexGuard<T>>
{
  /** Send it to another thread, and attach there with `SharedPriorityMutex.from`. */
  readonly handle: SharedPriorityMutexHandle<T>;
  /** What `lockAll` sorts by. It is the same in every thread. */
  readonly orderKey: string;
  readonly #lock: PriorityLock;

  /** @param value An array on a `SharedArrayBuffer`, which travels with the handle. */
  constructor(value?: T) {
    this.handle = openGuarded(LAYOUT, LOCK + PRIORITY_LOCK_WORDS, value);
    const words = new Int32Array(this.handle.buffer);
    this.orderKey = sharedOrderKey(words, KEY, !(value instanceof Attachment));
    this.#lock = new PriorityLock(words, LOCK);
  }

  /** Attaches to another thread's mutex. Throws `HandleError` for any other handle. */
  static from<T extends SharedValue = undefined>(
    handle: SharedPriorityMutexHandle<T>,
  ): SharedPriorityMutex<T> {
    return new SharedPriorityMutex<T>(new Attachment(LAYOUT, handle) as never);
  }

  /** Whether any thread holds the lock. */
  get isLocked(): boolean {
    return this.#lock.owner.holder !== 0;
  }

  /**
   * Waits for the lock, by priority and then in arrival order. A call whose thread is too busy to
   * take its turn within 20 ms is passed over. A cancelled call holds nothing, though a holder's
   * signal that it aborted stays aborted.
   */
  async lock(options?: PriorityOptions): Promise<SharedPriorityMutexGuard<T>> {
    const priority = checkPriorityWait(options);
    const guard = new PriorityGuard(this.#lock, this.handle.value, priority);
    if (tryGuard(this.#lock, guard, priority)) return guard;
    const labelled = this.#label(options, 'SharedPriorityMutex.lock');
    guard.ownerDied = await this.#lock.lock(priority, labelled);
    return guard;
  }

  /** Takes the lock if it is free and no waiter is as urgent. */
  tryLock(
    options: Pick<PriorityOptions, 'priority'> = {},
  ): SharedPriorityMutexGuard<T> | undefined {
    const priority = checkPriority(checkObject('options', options).priority);
    return tryGuard(
      this.#lock,
      new PriorityGuard(this.#lock, this.handle.value, priority),
      priority,
    );
  }

  /**
   * Blocks until it is this call's turn, or throws `TimeoutError` and holds nothing. Throws
   * `LockStateError` if this thread is the holder, as the wait could never end.
   */
  lockSync(
    options?: SyncWaitOptions & Pick<PriorityOptions, 'priority'>,
  ): SharedPriorityMutexGuard<T> {
    checkSync(options);
    const priority = checkPriority(options?.priority);
    const lock = this.#lock;
    const guard = new PriorityGuard(lock, this.handle.value, priority);
    guard.ownerDied =
      tryHold(lock, priority) ??
      lockHold(lock, this.#label(options, 'SharedPriorityMutex.lockSync'), priority);
    return guard;
  }

  /** Waits as `lock` does, runs `fn`, and releases when its result has settled. */
  withLock<R>(
    fn: (guard: SharedPriorityMutexGuard<T>) => R | PromiseLike<R>,
    options?: PriorityOptions,
  ): Promise<R> {
    return withGuard(() => this.lock(labelPlain(options, 'SharedPriorityMutex.withLock')), fn);
  }

  /** Blocks as `lockSync` does, runs `fn`, which must be synchronous, and releases. */
  withLockSync<R>(
    fn: (guard: SharedPriorityMutexGuard<T>) => R,
    options?: SyncWaitOptions & Pick<PriorityOptions, 'priority'>,
  ): R {
    const labelled = labelPlain(options, 'SharedPriorityMutex.withLockSync');
    return withGuardSync(() => this.lockSync(labelled), fn);
  }

  /** Throws `LockStateError` unless this thread holds the lock. */
  assertLocked(): void {
    assertHeld(this.#lock.owner.holder === OWN_TAG, ' by this thread');
  }

  /**
   * Takes that dead thread's calls out of the queue, and frees the lock if it held it, which is
   * what the result says. The next guard then has `ownerDied`.
   */
  recover(threadId: number): boolean {
    return this.#lock.recover(threadId);
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'SharedPriorityMutex';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('SharedPriorityMutex', { isLocked: this.isLocked, value: this.handle.value }, args);
  }

  /** @internal */
  get [HOLDER](): number {
    return this.#lock.owner.holder;
  }

  #label(options: WaitOptions | undefined, call: string): WaitOptions | undefined {
    return options && labelWait(options, call, () => this[HOLDER]);
  }
}

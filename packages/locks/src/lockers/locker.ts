import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';

/** The hold on any `Locker`. Declare it with `await using`, or await `release` in a `finally`. */
export type LockerGuard = {
  /** Aborts when the holder should stop: its lease is lost, or a more urgent caller waits. */
  readonly signal: AbortSignal;
  /** Lets the next caller in. A second call does nothing. */
  release(): void | Promise<void>;
} & (Disposable | AsyncDisposable);

/** A lock, wherever it lives: in this thread, in shared memory or on a server. */
export interface Locker<G extends LockerGuard = LockerGuard> {
  /** Waits for the lock. A cancelled call holds nothing. */
  lock(options?: WaitOptions): Promise<G>;
  /** Runs `fn` with the lock, and releases it when the result has settled. */
  withLock<R>(fn: (guard: G) => R | PromiseLike<R>, options?: WaitOptions): Promise<R>;
  /**
   * What `lockAll` sorts by: unique to the lock, and the same in every thread or process that uses
   * it. A lock that only one object stands for needs none.
   */
  readonly orderKey?: string | undefined;
  /** @internal */
  readonly isReadView?: boolean;
}

/** A `Locker` that a thread can also block on, as `lockAllSync` does. */
export interface SharedLocker<G extends LockerGuard = LockerGuard> extends Locker<G> {
  /** Blocks until it has the lock, or throws `TimeoutError` and holds nothing. */
  lockSync(options?: SyncWaitOptions): G;
  /** Blocks as `lockSync` does, runs `fn`, which must be synchronous, and releases. */
  withLockSync<R>(fn: (guard: G) => R, options?: SyncWaitOptions): R;
}

import type { CodecFor, CodecSpec, CodecValue } from '@syncraft/codec';
import type { Scratch } from '@syncraft/codec/internal';
import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  ATTACH,
  type Attempt,
  checkFunction,
  checkSync,
  checkSynchronous,
  checkWait,
  Futex,
  INSPECT,
  type InspectArguments,
  isThenable,
  LockWord,
  labelWait,
  lockHold,
  PENDING,
  POLL,
  prepareHold,
  releaseHold,
  show,
} from '@syncraft/core/internal';
import { bindContext, holds } from '../callbacks.js';
import {
  openSnapshots,
  SnapshotAttachment,
  type SnapshotHandle,
  type SnapshotOptions,
} from '../values/snapshot-region.js';
import { SnapshotValue } from '../values/snapshot-value.js';
import { SPARE_WORDS } from '../values/snapshots.js';
import { iterateChanges } from './changes.js';
import { checkCandidates } from './one-of.js';

/*
 * The snapshots of values/snapshots.ts, with a futex for watchers and a lock for writers in its spare
 * words. A writer publishes with one atomic write and then wakes the futex, and a watcher's attempt
 * reads that word atomically, so no wake-up is lost. `recover` wakes for a writer that died between.
 */
const LAYOUT = { kind: 'SharedValueWatcher', version: 2 } as const;
const FUTEX = SPARE_WORDS;
const LOCK = SPARE_WORDS + 1;

export interface SharedValueWatcherOptions<T = unknown, S = CodecFor<T>> extends SnapshotOptions {
  /** The codec, by default `'any'`. */
  value?: S | undefined;
  initial: T;
}

export interface SharedValueWatcherHandle<T = unknown>
  extends SnapshotHandle<'SharedValueWatcher', T> {}

function label<O extends WaitOptions | undefined>(options: O, method: string): O {
  return options && labelWait(options, `SharedValueWatcher.${method}`);
}

class SharedValueWatcher<T = unknown> {
  /** Send it to another thread, and attach there with `from`. */
  readonly handle: SharedValueWatcherHandle<T>;
  readonly #codec: unknown;
  readonly #cell: SnapshotValue<T>;
  readonly #futex: Futex;
  readonly #lock: LockWord;
  readonly #dryRun = () => releaseHold(this.#lock, 0);

  constructor(options: SharedValueWatcherOptions<T, unknown>) {
    const { handle, coder } = openSnapshots<'SharedValueWatcher', T>(LAYOUT, options, 'initial');
    this.handle = handle;
    this.#codec = options.value;
    this.#cell = new SnapshotValue(handle, coder);
    this.#futex = new Futex(this.#cell.snapshots.words, FUTEX, 'each');
    this.#lock = new LockWord(this.#cell.snapshots.words, LOCK);
    if (options instanceof SnapshotAttachment) return;
    if (!('initial' in options)) throw new TypeError('initial must be the first value, got none');
    this.#cell.store(options.initial);
  }

  static from<T>(handle: SharedValueWatcherHandle<T>, options?: object): SharedValueWatcher<T> {
    return new SharedValueWatcher<T>(new SnapshotAttachment(LAYOUT, handle, options) as never);
  }

  /** The current value, with its plain objects and arrays frozen. It never waits. */
  get(): T {
    return this.#cell.load(undefined) as T;
  }

  /** Sets the value unless another writer has the lock, and says whether it did. */
  trySet(value: T): boolean {
    const bytes = this.#cell.encode(value);
    if (!this.#tryLock()) {
      bytes.release();
      return false;
    }
    try {
      return this.#publish(bytes);
    } finally {
      releaseHold(this.#lock, 1);
    }
  }

  /** Sets a copy of the value, after this thread's earlier writers. Cancelling it sets nothing. */
  async set(value: T, options?: WaitOptions): Promise<void> {
    checkWait(options);
    const bytes = this.#cell.encode(value);
    if (!this.#tryLock()) await this.#lock.lock(label(options, 'set'));
    try {
      this.#publish(bytes);
    } finally {
      releaseHold(this.#lock, 1);
    }
  }

  /** `set`, blocking the thread. */
  setSync(value: T, options?: SyncWaitOptions): void {
    checkSync(options);
    const bytes = this.#cell.encode(value);
    this.#lockSync(options, 'setSync');
    try {
      this.#publish(bytes);
    } finally {
      releaseHold(this.#lock, 1);
    }
  }

  /** Like `set`, but only if `predicate` holds for the current value. Says whether it did. */
  async setIf(predicate: (value: T) => unknown, value: T, options?: WaitOptions): Promise<boolean> {
    checkWait(options);
    checkFunction('predicate', predicate);
    const bytes = this.#cell.encode(value);
    if (!this.#tryLock()) await this.#lock.lock(label(options, 'setIf'));
    try {
      return holds(predicate, this.get()) && this.#publish(bytes);
    } finally {
      releaseHold(this.#lock, 1);
    }
  }

  /** `setIf`, blocking the thread. */
  setIfSync(predicate: (value: T) => unknown, value: T, options?: SyncWaitOptions): boolean {
    checkSync(options);
    checkFunction('predicate', predicate);
    const bytes = this.#cell.encode(value);
    this.#lockSync(options, 'setIfSync');
    try {
      return holds(predicate, this.get()) && this.#publish(bytes);
    } finally {
      releaseHold(this.#lock, 1);
    }
  }

  /**
   * Like `set`, with what `fn` makes of a private copy of the value, and resolves with that. `fn` runs
   * once, and every other writer waits for it, so it must not await one of them.
   */
  async update(fn: (value: T) => T | PromiseLike<T>, options?: WaitOptions): Promise<T> {
    checkWait(options);
    checkFunction('fn', fn);
    if (!this.#tryLock()) await this.#lock.lock(label(options, 'update'));
    try {
      const result = fn(this.#cell.copy() as T);
      const value = isThenable(result) ? await result : result;
      this.#publish(this.#cell.encode(value));
      return value;
    } finally {
      releaseHold(this.#lock, 1);
    }
  }

  /** `update` with a synchronous `fn`, blocking the thread. */
  updateSync(fn: (value: T) => T, options?: SyncWaitOptions): T {
    checkSync(options);
    checkFunction('fn', fn);
    this.#lockSync(options, 'updateSync');
    try {
      const value = checkSynchronous('fn', fn(this.#cell.copy() as T));
      this.#publish(this.#cell.encode(value));
      return value;
    } finally {
      releaseHold(this.#lock, 1);
    }
  }

  /**
   * Resolves with a value, the current one or a later one, for which `predicate` holds. Waiters do
   * not hold each other up, and cancelling one loses nothing. Rejects with `TimeoutError`, the
   * signal's reason, or what `predicate` throws.
   */
  async waitFor(predicate: (value: T) => unknown, options?: WaitOptions): Promise<T> {
    checkWait(options);
    const attempt = this.#attempt(bindContext(checkFunction('predicate', predicate)));
    const result = attempt(false);
    if (result !== PENDING && result !== POLL) return result;
    return this.#futex.wait(attempt, label(options, 'waitFor'));
  }

  /** `waitFor`, blocking the thread. */
  waitForSync(predicate: (value: T) => unknown, options?: SyncWaitOptions): T {
    checkSync(options);
    const attempt = this.#attempt(checkFunction('predicate', predicate));
    const result = attempt(false);
    if (result !== PENDING && result !== POLL) return result;
    return this.#futex.waitSync(attempt, label(options, 'waitForSync'));
  }

  /** `waitFor` any of `values`. Primitives are compared as by `includes`, and objects by content. */
  async waitForOneOf(values: Iterable<T>, options?: WaitOptions): Promise<T> {
    checkWait(options);
    return this.waitFor(this.#isOneOf(values), label(options, 'waitForOneOf'));
  }

  /** `waitForOneOf`, blocking the thread. */
  waitForOneOfSync(values: Iterable<T>, options?: SyncWaitOptions): T {
    checkSync(options);
    return this.waitForSync(this.#isOneOf(values), label(options, 'waitForOneOfSync'));
  }

  /**
   * The latest value, each time there has been a write since this call or the last value taken. An
   * abort, or a `timeout` between two values, ends it with that error.
   */
  changes(options?: WaitOptions): AsyncIterableIterator<T> {
    const take = this.#attempt(() => true, this.#cell.snapshots.state);
    return iterateChanges(this.#futex, take, options, 'SharedValueWatcher.changes');
  }

  /** Frees the lock if the dead thread held it. Its write is wholly done or not done. */
  recover(threadId: number): boolean {
    this.#cell.snapshots.recover(threadId);
    const wasHeld = this.#lock.recover(threadId);
    this.#futex.forceWake();
    return wasHeld;
  }

  /** @internal */
  [ATTACH](handle: SharedValueWatcherHandle<T>): SharedValueWatcher<T> {
    return SharedValueWatcher.from(handle, { value: this.#codec });
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'SharedValueWatcher';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('SharedValueWatcher', { value: this.get() }, args);
  }

  #tryLock(): boolean {
    prepareHold(this.#lock, this.#dryRun);
    return this.#lock.queued === 0 && this.#lock.tryLock();
  }

  #lockSync(options: SyncWaitOptions | undefined, method: string): void {
    prepareHold(this.#lock, this.#dryRun);
    lockHold(this.#lock, label(options, method));
  }

  /** Each caller releases the lock in its own frame, since entering this one can overflow the stack. */
  #publish(bytes: Scratch): true {
    const { snapshots } = this.#cell;
    snapshots.write(bytes);
    try {
      this.#futex.wake();
    } catch {
      // The stack overflowed, and the value is set. This is `forceWake`, without the call.
      Atomics.add(snapshots.words, FUTEX, 2);
      Atomics.notify(snapshots.words, FUTEX);
    }
    bytes.release();
    return true;
  }

  /** The predicate runs once for each write seen, starting after the state `since`. */
  #attempt(predicate: (value: T) => unknown, since?: number): Attempt<T> {
    let seen = since;
    return () => {
      const value = this.get();
      if (this.#cell.loadedState === seen) return PENDING;
      seen = this.#cell.loadedState;
      return holds(predicate, value) ? value : PENDING;
    };
  }

  #isOneOf(values: Iterable<T>): (value: T) => boolean {
    const candidates = checkCandidates(values);
    // A value that can never be set is refused now, and not waited for.
    for (const candidate of candidates) this.#cell.encode(candidate).release();
    return (value) =>
      candidates.some((other) => other === value || this.#cell.coder.equals(value, other));
  }
}

interface SharedValueWatcherConstructor {
  new <const S extends CodecSpec>(
    options: SharedValueWatcherOptions<NoInfer<CodecValue<S>>, S> & { value: S },
  ): SharedValueWatcher<CodecValue<S>>;
  new <T = unknown>(options: SharedValueWatcherOptions<T>): SharedValueWatcher<T>;
  /** Attaches to the watcher that `handle` came from. A custom codec must be passed again. */
  from<T>(
    handle: SharedValueWatcherHandle<T>,
    options?: { value?: NoInfer<CodecFor<T>> },
  ): SharedValueWatcher<T>;
  readonly prototype: SharedValueWatcher;
}

/**
 * A value that threads can wait on. Only the latest is kept, so a watcher skips any value that is
 * replaced before it looks. It never sees values out of order, and never misses the last.
 *
 * Writers take a lock, and their options end the wait for it: a write that fails, with
 * `TimeoutError`, the signal's reason, `CapacityError` or what its callback throws, has changed
 * nothing. A `Sync` write in the thread that holds the lock is a `LockStateError`.
 *
 * @class
 */
const Typed = SharedValueWatcher as SharedValueWatcherConstructor;
type Typed<T = unknown> = SharedValueWatcher<T>;

export { Typed as SharedValueWatcher };

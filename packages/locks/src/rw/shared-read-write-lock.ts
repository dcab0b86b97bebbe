import type { Handle, SyncWaitOptions, WaitOptions } from '@syncraft/core';
import {
  checkInteger,
  checkObject,
  checkSync,
  checkWait,
  HEADER_WORDS,
  HOLDER,
  INSPECT,
  type InspectArguments,
  type Layout,
  LINE_WORDS,
  labelWait,
  lockHold,
  type RollBack,
  selfDeadlock,
  show,
  slotWords,
  tagOf,
  tryHold,
  warnUnknownOptions,
} from '@syncraft/core/internal';
import { assertHeld, labelPlain, withGuard, withGuardSync } from '../guards/guard.js';
import {
  type Relocker,
  type SharedGuard,
  ThreadGuard,
  type ThreadLock,
  tryGuard,
} from '../guards/shared-guard.js';
import type { SharedLocker } from '../lockers/locker.js';
import { sharedOrderKey } from '../lockers/order-key.js';
import { ACQUIRER_WORDS, FairAcquirer } from '../shared/fair-acquirer.js';
import { openGuarded } from '../shared/shared-value.js';
import type { WaitStrategy } from '../shared/wait-strategy.js';
import { READ, RWWords, WRITE } from './rw-words.js';

/*
 * Int32 words: the region's header, the futex, a `FairAcquirer`, the writer's word of `RWWords` and
 * the order key; then, from the next cache line, the readers' slots.
 *
 * `read` and `write` ask the `FairAcquirer`, which lets a starving waiter go first, calls
 * `RWWords.take`, and waits if that fails. rw-words.ts says why a writer excludes everyone else, and
 * fair-acquirer.ts why no wake-up is lost.
 */
const FUTEX = HEADER_WORDS;
const ACQUIRER = FUTEX + 1;
const WRITER = ACQUIRER + ACQUIRER_WORDS;
const KEY = WRITER + 1;
const SLOTS = LINE_WORDS;

/** A reader for each core of a large machine, in 8 KB. */
const DEFAULT_MAX_THREADS = 64;
const MAX_THREADS = 4096;

/** The size of a shared read-write lock. */
export interface SharedRWLockOptions {
  /**
   * How many threads can read at once, from 1 to 4,096; more wait. Each takes 128 bytes, and a
   * thread counts once for each attached object it reads through. The default is 64.
   */
  maxThreads?: number | undefined;
}

/** The sole hold on a shared read-write lock. */
export interface SharedWriteGuard<T = undefined> extends SharedGuard<T> {
  /**
   * Trades this guard for one that reads, with no writer in between. Release the new guard;
   * releasing this one then does nothing.
   */
  downgrade(): SharedGuard<T>;
}

/** The readers' or the writers' side of the lock, as a lock of its own. */
class Side implements Relocker {
  readonly relocker: Relocker = this;
  readonly state: RWWords;
  untilDryRun = 0;
  readonly rollBack: RollBack;
  readonly #acquirer: FairAcquirer;
  readonly #request: number;

  constructor(state: RWWords, acquirer: FairAcquirer, request: number) {
    this.state = state;
    this.#acquirer = acquirer;
    this.#request = request;
    this.rollBack = state.rollBacks[request];
  }

  get ownerDied(): boolean {
    return this.state.ownerDied;
  }

  get level(): number {
    return this.state.level(this.#request);
  }

  tryLock(): boolean {
    return this.#acquirer.tryTake(this.#request) === true;
  }

  /** For when `tryLock` has failed. Resolves with what `grant` returns. */
  wait<G>(grant: () => G, options: WaitOptions | undefined): Promise<G> {
    return this.#acquirer.take(this.#request, grant, options);
  }

  lock(): Promise<boolean> {
    return this.wait(() => this.ownerDied, undefined);
  }

  /** For when `tryLock` has failed. */
  lockSync(options?: SyncWaitOptions): void {
    const { state } = this;
    const isReader = this.#request === READ;
    if (isReader ? state.isReadBarredHere : state.isHeldHere) throw selfDeadlock();
    this.#acquirer.takeSync(this.#request, isReader && state.isHeldHere, options);
  }

  unlock(): void {
    if (this.#request === READ) this.state.unlockRead();
    else this.state.unlockWrite(false);
  }

  unlockUnrepaired(): void {
    if (this.#request === READ) this.state.unlockRead();
    else this.state.unlockWrite(true);
  }
}

export class ThreadWriteGuard<T> extends ThreadGuard<T> implements SharedWriteGuard<T> {
  readonly #writers: Side;
  readonly #readers: Side;

  constructor(writers: Side, readers: Side, value: T) {
    super(writers, value);
    this.#writers = writers;
    this.#readers = readers;
  }

  downgrade(): SharedGuard<T> {
    const writers = this.#writers;
    // The hold stays in the writer's word, but comes back from a `SharedCond` wait as a plain read.
    const downgraded: ThreadLock = {
      untilDryRun: 0,
      unlock: () => writers.unlock(),
      rollBack: writers.rollBack,
      relocker: this.#readers,
    };
    const guard = new ThreadGuard(downgraded, this.value);
    writers.state.downgrade();
    this.disown();
    return guard;
  }
}

export function openRW<Kind extends string, T>(
  layout: Layout<Kind>,
  value: T | undefined,
  options: SharedRWLockOptions = {},
): Handle<Kind> & { readonly value: T } {
  const { maxThreads = DEFAULT_MAX_THREADS } = checkObject('options', options);
  warnUnknownOptions(layout.kind, options, ['maxThreads']);
  checkInteger('maxThreads', maxThreads, 1, MAX_THREADS);
  return openGuarded(layout, SLOTS + slotWords(maxThreads, LINE_WORDS), value);
}

/** A `SharedRWLock` or a `SharedRWSpinLock`. They have the same methods, and differ in how they wait. */
export abstract class SharedReadWriteLock<T> {
  readonly #kind: string;
  readonly #orderKey: string;
  readonly #value: T;
  readonly #state: RWWords;
  readonly #acquirer: FairAcquirer;
  readonly #readers: Side;
  readonly #writers: Side;

  /** @internal */
  constructor(
    handle: Handle & { readonly value: T },
    isNew: boolean,
    Strategy: new (words: Int32Array, index: number) => WaitStrategy,
  ) {
    const words = new Int32Array(handle.buffer);
    const waiting = new Strategy(words, FUTEX);
    this.#kind = handle.kind;
    this.#orderKey = sharedOrderKey(words, KEY, isNew);
    this.#value = handle.value;
    this.#state = new RWWords(words, WRITER, SLOTS, waiting, FUTEX);
    this.#acquirer = new FairAcquirer(words, ACQUIRER, waiting, this.#state);
    this.#readers = new Side(this.#state, this.#acquirer, READ);
    this.#writers = new Side(this.#state, this.#acquirer, WRITE);
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    // A prototype has no private fields, and debuggers and mocking tools read its tag too.
    return #kind in this ? this.#kind : (this as object).constructor.name;
  }

  /** @internal */
  get [HOLDER](): number {
    return this.#state.holder;
  }

  /** Whether any thread holds the lock for reading. */
  get isReadLocked(): boolean {
    return this.#state.isReadLocked;
  }

  /** Whether a thread holds the lock for writing. */
  get isWriteLocked(): boolean {
    return this.#state.isWriteLocked;
  }

  /**
   * Waits until no writer holds the lock or is starving. Calls on this object are served in
   * order. A cancelled call holds nothing.
   */
  read(options?: WaitOptions): Promise<SharedGuard<T>> {
    return this.#wait(this.#readers, this.#readGuard(), options, 'read');
  }

  /**
   * Waits until the lock is free. Calls on this object are served in order. A cancelled call holds
   * nothing, and lets in the readers that it held up.
   */
  write(options?: WaitOptions): Promise<SharedWriteGuard<T>> {
    return this.#wait(this.#writers, this.#writeGuard(), options, 'write');
  }

  /** Takes the lock for reading, unless a writer holds it or is trying to, or a waiter is starving. */
  tryRead(): SharedGuard<T> | undefined {
    return tryGuard(this.#readers, this.#readGuard());
  }

  /** Takes the lock for writing if it is free. It may also fail while another thread is trying. */
  tryWrite(): SharedWriteGuard<T> | undefined {
    return tryGuard(this.#writers, this.#writeGuard());
  }

  /**
   * Blocks as `read` waits, or throws `TimeoutError` and holds nothing. Throws `LockStateError` if
   * this thread is the writer, or takes all `maxThreads` places through other objects. A thread that
   * already reads does not wait for a starving writer.
   */
  readSync(options?: SyncWaitOptions): SharedGuard<T> {
    checkSync(options);
    const guard = this.#readGuard();
    guard.ownerDied =
      tryHold(this.#readers) ?? lockHold(this.#readers, this.#label(options, 'readSync'));
    return guard;
  }

  /**
   * Blocks until the lock is free, or throws `TimeoutError` and holds nothing. Throws
   * `LockStateError` if this thread reads or writes, as the wait could never end.
   */
  writeSync(options?: SyncWaitOptions): SharedWriteGuard<T> {
    checkSync(options);
    const guard = this.#writeGuard();
    guard.ownerDied =
      tryHold(this.#writers) ?? lockHold(this.#writers, this.#label(options, 'writeSync'));
    return guard;
  }

  /** Waits as `read` does, runs `fn`, and releases when its result has settled. */
  withRead<R>(
    fn: (guard: SharedGuard<T>) => R | PromiseLike<R>,
    options?: WaitOptions,
  ): Promise<R> {
    return withGuard(() => this.read(this.#labelPlain(options, 'withRead')), fn);
  }

  /** Waits as `write` does, runs `fn`, and releases when its result has settled. */
  withWrite<R>(
    fn: (guard: SharedWriteGuard<T>) => R | PromiseLike<R>,
    options?: WaitOptions,
  ): Promise<R> {
    return withGuard(() => this.write(this.#labelPlain(options, 'withWrite')), fn);
  }

  /** Blocks as `readSync` does, runs `fn`, which must be synchronous, and releases. */
  withReadSync<R>(fn: (guard: SharedGuard<T>) => R, options?: SyncWaitOptions): R {
    return withGuardSync(() => this.readSync(this.#labelPlain(options, 'withReadSync')), fn);
  }

  /** Blocks as `writeSync` does, runs `fn`, which must be synchronous, and releases. */
  withWriteSync<R>(fn: (guard: SharedWriteGuard<T>) => R, options?: SyncWaitOptions): R {
    return withGuardSync(() => this.writeSync(this.#labelPlain(options, 'withWriteSync')), fn);
  }

  /** The lock's reading side as a `Locker`, such as for `lockAll` or `watchContention`. */
  readLocker(): SharedLocker<SharedGuard<T>> {
    return this.#view({
      isReadView: true,
      lock: (options) => this.read(options),
      lockSync: (options) => this.readSync(options),
      withLock: (fn, options) => this.withRead(fn, options),
      withLockSync: (fn, options) => this.withReadSync(fn, options),
    });
  }

  /** The lock's writing side as a `Locker`. */
  writeLocker(): SharedLocker<SharedWriteGuard<T>> {
    return this.#view({
      lock: (options) => this.write(options),
      lockSync: (options) => this.writeSync(options),
      withLock: (fn, options) => this.withWrite(fn, options),
      withLockSync: (fn, options) => this.withWriteSync(fn, options),
    });
  }

  /** Throws `LockStateError` unless this thread holds the lock, for reading or for writing. */
  assertReadLocked(): void {
    assertHeld(this.#state.isHeldHere, ' for reading by this thread');
  }

  /** Throws `LockStateError` unless this thread holds the lock for writing. */
  assertWriteLocked(): void {
    assertHeld(this.#state.isWritingHere, ' for writing by this thread');
  }

  /**
   * Frees that dead thread's holds, and says whether it had any. If it was writing, each guard up
   * to and including the next writer's has `ownerDied`.
   */
  recover(threadId: number): boolean {
    const freed = this.#state.recover(tagOf(threadId));
    this.#acquirer.recover();
    return freed;
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    const { isReadLocked, isWriteLocked } = this;
    return show(this.constructor.name, { isReadLocked, isWriteLocked, value: this.#value }, args);
  }

  #view<G extends SharedGuard<T>>(methods: SharedLocker<G>): SharedLocker<G> {
    const view = { ...methods, orderKey: this.#orderKey };
    return Object.defineProperty(view, HOLDER, { get: () => this.#state.holder });
  }

  #wait<G extends ThreadGuard<T>>(
    side: Side,
    guard: G,
    options: WaitOptions | undefined,
    method: string,
  ): Promise<G> {
    try {
      checkWait(options);
      if (tryGuard(side, guard)) return Promise.resolve(guard);
      const grant = (): G => Object.assign(guard, { ownerDied: side.ownerDied });
      return side.wait(grant, this.#label(options, method));
    } catch (error) {
      return Promise.reject(error);
    }
  }

  #label(options: WaitOptions | undefined, method: string): WaitOptions | undefined {
    return options && labelWait(options, `${this.#kind}.${method}`, () => this.#state.holder);
  }

  #labelPlain(options: WaitOptions | undefined, method: string): WaitOptions | undefined {
    return options && labelPlain(options, `${this.#kind}.${method}`);
  }

  #readGuard(): ThreadGuard<T> {
    return new ThreadGuard(this.#readers, this.#value);
  }

  #writeGuard(): ThreadWriteGuard<T> {
    return new ThreadWriteGuard(this.#writers, this.#readers, this.#value);
  }
}

import {
  checkFunction,
  checkObject,
  checkWait,
  defer,
  INSPECT,
  type InspectArguments,
  labelWait,
  mismatch,
  show,
  type Waiter,
  WaitQueue,
  warnUnknownOptions,
} from '@syncraft/core/internal';
import { assertHeld, labelPlain, withGuard } from '../guards/guard.js';
import { LocalGuard, type LocalLock, type MutexGuard } from '../guards/local-guard.js';
import type { Locker } from '../lockers/locker.js';
import { lockClosed } from './mutex-state.js';
import { type Preemptible, preempt } from './preemptible.js';
import { checkPriority, type PriorityOptions } from './priority-options.js';

/** The hold on a `PriorityMutex`. */
export interface PriorityMutexGuard<T = undefined, P = number>
  extends Omit<MutexGuard<T>, 'signal'>,
    Preemptible<P> {}

/** How a `PriorityMutex` ranks its callers. */
export interface PriorityMutexOptions<P> {
  /**
   * Negative when `a` is the more urgent. A call with no priority then ranks below all that have
   * one. Without it, priorities are numbers and higher goes first.
   */
  compare?: ((a: P, b: P) => number) | undefined;
}

/** A call, from the moment it is made: it waits in the queue, and then it is the guard. */
class PriorityGuard<T, P> extends LocalGuard<T> implements PriorityMutexGuard<T, P> {
  readonly priority: P | undefined;
  readonly #state: PriorityState<T, P>;
  #controller: AbortController | undefined;

  constructor(state: PriorityState<T, P>, priority: P | undefined) {
    super(state);
    this.#state = state;
    this.priority = priority;
  }

  override get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    return this.#controller.signal;
  }

  get urgentPriority(): P | undefined {
    return this.#state.holder === this ? this.#state.urgent?.priority : undefined;
  }

  preempt(): void {
    this.#controller ??= new AbortController();
    preempt(this.#controller);
  }
}

/** A queue whose comparator may abort a signal, or read the queue, in the middle of a change to it. */
class ComparingQueue<G> extends WaitQueue<G, G> {
  /** True while the user's `compare` runs. */
  isComparing = false;

  override has(waiter: Waiter<G, G>): boolean {
    return this.isComparing || super.has(waiter);
  }

  override remove(waiter: Waiter<G, G>): boolean {
    if (!this.isComparing) return super.remove(waiter);
    defer(() => super.remove(waiter));
    return true;
  }
}

class PriorityState<T, P> implements LocalLock<T> {
  value: T;
  /** Stays set once the mutex is closed. */
  holder: PriorityGuard<T, P> | undefined;
  isClosed = false;
  readonly queue = new ComparingQueue<PriorityGuard<T, P>>({
    compare: (a, b) => this.#rankSafely(a, b),
  });
  readonly #compare: (a: P, b: P) => number;

  constructor(value: T, compare: (a: P, b: P) => number) {
    this.value = value;
    this.#compare = compare;
  }

  /** The most urgent waiter, if it outranks the holder. */
  get urgent(): PriorityGuard<T, P> | undefined {
    const first = this.queue.first?.data;
    return first && this.holder && this.#rankSafely(first, this.holder) < 0 ? first : undefined;
  }

  lock(guard: PriorityGuard<T, P>, options?: PriorityOptions<P>): Promise<PriorityGuard<T, P>> {
    if (this.queue.isComparing) return Promise.resolve().then(() => this.lock(guard, options));
    if (this.isClosed) return Promise.reject(lockClosed());
    const { holder } = this;
    if (holder === undefined) {
      if (options?.signal?.aborted) return Promise.reject(options.signal.reason);
      this.holder = guard;
      return Promise.resolve(guard);
    }
    const isUrgent = this.#rankSafely(guard, holder) < 0;
    const granted = this.queue.wait(guard, options);
    try {
      if (isUrgent) holder.preempt();
    } catch {
      // The stack has overflowed. The call is queued, so it must not fail.
      Promise.resolve().then(() => holder.preempt());
    }
    return granted;
  }

  relock(guard: unknown): Promise<unknown> {
    return this.lock(guard as PriorityGuard<T, P>);
  }

  unlock(): void {
    if (this.queue.isComparing) {
      defer(() => this.unlock());
      return;
    }
    const next = this.queue.first;
    // From here on it is the holder, whatever the comparator does to its signal.
    next?.cancellation?.stop();
    this.holder = next?.data;
    if (next) this.queue.resolve(next, next.data);
  }

  rank(a: P | undefined, b: P | undefined): number {
    if (a === undefined || b === undefined)
      return Number(a === undefined) - Number(b === undefined);
    const wasComparing = this.queue.isComparing;
    this.queue.isComparing = true;
    try {
      return this.#compare(a, b);
    } finally {
      this.queue.isComparing = wasComparing;
    }
  }

  /** A comparator that throws in the middle of a queue operation must not break the queue. */
  #rankSafely(a: PriorityGuard<T, P>, b: PriorityGuard<T, P>): number {
    try {
      return this.rank(a.priority, b.priority);
    } catch {
      return 0;
    }
  }
}

/**
 * A mutex that serves the most urgent caller first, and tells its holder when a more urgent one
 * waits. Urgent callers can keep the others waiting without end.
 */
export class PriorityMutex<T = undefined, P = number> implements Locker<PriorityMutexGuard<T, P>> {
  readonly #state: PriorityState<T, P>;
  readonly #isNumeric: boolean;

  /** @param value What the lock guards. Only a guard can reach it. */
  constructor(value?: T, options: PriorityMutexOptions<P> = {}) {
    const { compare } = checkObject('options', options);
    warnUnknownOptions('PriorityMutex', options, ['compare']);
    this.#isNumeric = compare === undefined;
    this.#state = new PriorityState(
      value as T,
      compare === undefined ? (a, b) => Number(b) - Number(a) : checkFunction('compare', compare),
    );
  }

  /** Whether a task holds the lock. */
  get isLocked(): boolean {
    return this.#state.holder !== undefined && !this.#state.isClosed;
  }

  /** Whether `close` has had its turn. */
  get isClosed(): boolean {
    return this.#state.isClosed;
  }

  /** How many calls wait for the lock. */
  get waiting(): number {
    return this.#state.queue.size;
  }

  /**
   * Waits for the lock, by priority and then in arrival order. A cancelled call holds nothing,
   * though a holder's signal that it aborted stays aborted. Rejects with what `compare` throws, and
   * with `ClosedError` once the mutex is closed.
   */
  lock(options?: PriorityOptions<P>): Promise<PriorityMutexGuard<T, P>> {
    try {
      checkWait(options);
      const guard = this.#createGuard(options?.priority);
      return this.#state.lock(guard, labelWait(options, 'PriorityMutex.lock'));
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** Takes the lock if it is free. Throws `ClosedError` once the mutex is closed. */
  tryLock(
    options: Pick<PriorityOptions<P>, 'priority'> = {},
  ): PriorityMutexGuard<T, P> | undefined {
    const guard = this.#createGuard(checkObject('options', options).priority);
    if (this.#state.isClosed) throw lockClosed();
    if (this.isLocked) return undefined;
    this.#state.holder = guard;
    return guard;
  }

  /** Waits as `lock` does, runs `fn`, and releases when its result has settled. */
  withLock<R>(
    fn: (guard: PriorityMutexGuard<T, P>) => R | PromiseLike<R>,
    options?: PriorityOptions<P>,
  ): Promise<R> {
    return withGuard(() => this.lock(labelPlain(options, 'PriorityMutex.withLock')), fn);
  }

  /**
   * Waits its turn as `lock` does, and gives up the value for good. Calls behind it, a second
   * `close` included, fail with `ClosedError`. A cancelled call leaves the mutex open.
   */
  async close(options?: PriorityOptions<P>): Promise<T> {
    await this.lock(labelPlain(options, 'PriorityMutex.close'));
    const state = this.#state;
    const { value } = state;
    state.isClosed = true;
    state.value = undefined as T;
    state.queue.rejectAll(lockClosed());
    return value;
  }

  /** Throws `LockStateError` unless some task holds the lock. */
  assertLocked(): void {
    assertHeld(this.isLocked, '');
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'PriorityMutex';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    const { isLocked, isClosed, waiting } = this;
    return show('PriorityMutex', { isLocked, isClosed, waiting, value: this.#state.value }, args);
  }

  #createGuard(priority: P | undefined): PriorityGuard<T, P> {
    if (this.#isNumeric) return new PriorityGuard(this.#state, checkPriority(priority) as P);
    // A priority that the comparator cannot handle fails here, before anything has changed.
    const order = this.#state.rank(priority, this.#state.holder?.priority ?? priority);
    if (typeof order !== 'number')
      throw new TypeError(mismatch('the result of compare', 'a number', order));
    return new PriorityGuard(this.#state, priority);
  }
}

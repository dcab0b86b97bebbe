import {
  checkFunction,
  checkObject,
  checkWait,
  INSPECT,
  type InspectArguments,
  mismatch,
  show,
  WaitQueue,
} from '@syncraft/core/internal';
import { assertHeld, withGuard } from '../guards/guard.js';
import { LocalGuard, type LocalLock, type MutexGuard } from '../guards/local-guard.js';
import type { Locker } from '../lockers/locker.js';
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

class PriorityState<T, P> implements LocalLock<T> {
  value: T;
  holder: PriorityGuard<T, P> | undefined;
  readonly queue = new WaitQueue<PriorityGuard<T, P>, PriorityGuard<T, P>>({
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
    const { holder } = this;
    if (holder === undefined) {
      this.holder = guard;
      return Promise.resolve(guard);
    }
    const granted = this.queue.wait(guard, options);
    if (this.#rankSafely(guard, holder) < 0) holder.preempt();
    return granted;
  }

  relock(guard: LocalGuard<T>): Promise<unknown> {
    return this.lock(guard as PriorityGuard<T, P>);
  }

  unlock(): void {
    const next = this.queue.first;
    this.holder = next?.data;
    if (next) this.queue.resolve(next, next.data);
  }

  rank(a: P | undefined, b: P | undefined): number {
    if (a === undefined || b === undefined)
      return Number(a === undefined) - Number(b === undefined);
    return this.#compare(a, b);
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
    this.#isNumeric = compare === undefined;
    this.#state = new PriorityState(
      value as T,
      compare === undefined ? (a, b) => Number(b) - Number(a) : checkFunction('compare', compare),
    );
  }

  /** Whether a task holds the lock. */
  get isLocked(): boolean {
    return this.#state.holder !== undefined;
  }

  /** How many calls wait for the lock. */
  get waiting(): number {
    return this.#state.queue.size;
  }

  /**
   * Waits for the lock, by priority and then in arrival order. A cancelled call holds nothing,
   * though a holder's signal that it aborted stays aborted. Rejects with what `compare` throws.
   */
  lock(options?: PriorityOptions<P>): Promise<PriorityMutexGuard<T, P>> {
    try {
      checkWait(options);
      return this.#state.lock(this.#createGuard(options?.priority), options);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** Takes the lock if it is free. */
  tryLock(
    options: Pick<PriorityOptions<P>, 'priority'> = {},
  ): PriorityMutexGuard<T, P> | undefined {
    const guard = this.#createGuard(checkObject('options', options).priority);
    if (this.isLocked) return undefined;
    this.#state.holder = guard;
    return guard;
  }

  /** Waits as `lock` does, runs `fn`, and releases when its result has settled. */
  withLock<R>(
    fn: (guard: PriorityMutexGuard<T, P>) => R | PromiseLike<R>,
    options?: PriorityOptions<P>,
  ): Promise<R> {
    return withGuard(() => this.lock(options), fn);
  }

  /** Throws `LockStateError` unless some task holds the lock. */
  assertLocked(): void {
    assertHeld(this.isLocked, '');
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    const { isLocked, waiting } = this;
    return show('PriorityMutex', { isLocked, waiting, value: this.#state.value }, args);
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

import { INSPECT, type InspectArguments, type LabelledWait, show } from '@syncraft/core/internal';
import { assertHeld, labelPlain, withGuard } from '../guards/guard.js';
import type { LocalGuard, MutexGuard } from '../guards/local-guard.js';
import type { Locker } from '../lockers/locker.js';
import { localOrderKey } from '../lockers/order-key.js';
import { MutexState } from './mutex-state.js';
import { checkPriorityWait, type PriorityOptions } from './priority-options.js';

/** One key's lock, which is in the table only while it is held. */
class KeyState<K> extends MutexState<undefined> {
  readonly #table: Map<K, KeyState<K>>;
  readonly #key: K;

  static of<K>(table: Map<K, KeyState<K>>, key: K): KeyState<K> {
    return table.get(key) ?? new KeyState(table, key);
  }

  constructor(table: Map<K, KeyState<K>>, key: K) {
    super(undefined);
    this.#table = table;
    this.#key = key;
  }

  override tryLock(): LocalGuard<undefined> | undefined {
    const guard = super.tryLock();
    if (guard) this.#table.set(this.#key, this);
    return guard;
  }

  /** For a state from `of`. It is in the table if it was there, or once this call has taken it. */
  lockKey(options?: PriorityOptions): Promise<MutexGuard> {
    const granted = this.lock(options, 'KeyedMutex.lock');
    if (this.isTaken) this.#table.set(this.#key, this);
    return granted;
  }

  override relock(): Promise<unknown> {
    return KeyState.of(this.#table, this.#key).lockKey();
  }

  override unlock(): void {
    // A guard back from a `Cond` wait may hold a newer entry than the one it knows.
    if (!this.isTaken) {
      this.#table.get(this.#key)?.unlock();
      return;
    }
    super.unlock();
    if (!this.isTaken) this.#table.delete(this.#key);
  }
}

/** Checks the options, and gives a copy that has no getters. */
function snapshot(options: PriorityOptions & LabelledWait): PriorityOptions & LabelledWait {
  const priority = checkPriorityWait(options);
  return { signal: options.signal, timeout: options.timeout, call: options.call, priority };
}

function orderKeyOf(key: unknown): string {
  if (typeof key === 'symbol' && Symbol.keyFor(key) !== undefined) return String(key);
  if (typeof key === 'symbol' || Object(key) === key) return localOrderKey(key as WeakKey);
  return `${typeof key}:${key}`;
}

/** A `Mutex` for each key. Keys compare as in a `Map`, and an idle key takes no memory. */
export class KeyedMutex<K = string> {
  readonly #table = new Map<K, KeyState<K>>();

  /** How many keys are locked. */
  get size(): number {
    return this.#table.size;
  }

  /** Whether a task holds the key. */
  isLocked(key: K): boolean {
    return this.#table.has(key);
  }

  /**
   * Waits for the key, by priority and then in arrival order. A cancelled call leaves the queue at
   * once and holds nothing.
   */
  lock(key: K, options?: PriorityOptions): Promise<MutexGuard> {
    let checked: PriorityOptions | undefined;
    try {
      // Read before the table is, since a getter may lock or release this very key.
      if (options !== undefined) checked = snapshot(options);
    } catch (error) {
      return Promise.reject(error);
    }
    return KeyState.of(this.#table, key).lockKey(checked);
  }

  /** Takes the key if it is free. */
  tryLock(key: K): MutexGuard | undefined {
    return KeyState.of(this.#table, key).tryLock();
  }

  /** Waits as `lock` does, runs `fn`, and releases when its result has settled. */
  withLock<R>(
    key: K,
    fn: (guard: MutexGuard) => R | PromiseLike<R>,
    options?: PriorityOptions,
  ): Promise<R> {
    return withGuard(() => this.lock(key, labelPlain(options, 'KeyedMutex.withLock')), fn);
  }

  /** One key as a `Locker`, such as for `lockAll`. */
  forKey(key: K): Locker<MutexGuard> {
    return {
      orderKey: `${localOrderKey(this)}/${orderKeyOf(key)}`,
      lock: (options) => this.lock(key, options),
      withLock: (fn, options) => this.withLock(key, fn, options),
    };
  }

  /** Throws `LockStateError` unless some task holds the key. */
  assertLocked(key: K): void {
    assertHeld(this.isLocked(key), ' for this key');
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'KeyedMutex';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show(`KeyedMutex(${this.size})`, [...this.#table.keys()], args);
  }
}

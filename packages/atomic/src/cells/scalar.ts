import type { SyncWaitOptions, WaitOptions } from '@syncraft/core';
import { INSPECT, type InspectArguments, show } from '@syncraft/core/internal';
import { Cells } from './cells.js';
import type { CellHandle, CellLayout } from './placement.js';

/** What every shared scalar can do. Each operation is lock-free and sequentially consistent. */
export abstract class Scalar<T, Kind extends string> {
  /** Send it to another thread, and attach there with `from`. */
  declare readonly handle: CellHandle<Kind>;
  /** @internal */
  declare protected readonly cells: Cells<T, Kind>;

  /** @internal */
  constructor(layout: CellLayout<T, Kind>, initial: T) {
    this.cells = initial instanceof Cells ? initial : Cells.create(layout, 1);
    this.handle = this.cells.handle;
    if (this.cells !== initial) this.cells.swap(0, initial, 'initial');
  }

  /** The current value. */
  load(): T {
    return this.cells.load(0);
  }

  /** Replaces the value. One that the type cannot hold is refused. */
  store(value: T): void {
    this.cells.swap(0, value);
  }

  /** Stores `value`, and returns the previous value. */
  swap(value: T): T {
    return this.cells.swap(0, value);
  }

  /** Stores `next` if the value is `expected`, as by `Object.is`, and says whether it did. */
  compareAndSwap(expected: T, next: T): boolean {
    return this.cells.compareAndSwap(0, expected, next);
  }

  /** Stores and returns `fn(value)`. `fn` runs again if another write came between: keep it pure. */
  update(fn: (value: T) => T): T {
    return this.cells.update(0, fn);
  }

  /** Stores zero or `false`, and returns the previous value. */
  reset(): T {
    return this.cells.reset(0);
  }

  /**
   * Resolves with a value for which `predicate` holds. A value that is overwritten before this
   * thread looks is missed. Waiters do not hold each other up, and cancelling one loses nothing.
   * Rejects with `TimeoutError`, the signal's reason, or what `predicate` throws.
   */
  waitFor(predicate: (value: T) => unknown, options?: WaitOptions): Promise<T> {
    return this.cells.waitFor(0, predicate, options);
  }

  /** `waitFor`, blocking the thread. */
  waitForSync(predicate: (value: T) => unknown, options?: SyncWaitOptions): T {
    return this.cells.waitForSync(0, predicate, options);
  }

  /** Wakes waiters that the dead thread wrote for but did not wake. Nothing is held, so it is false. */
  recover(threadId: number): boolean {
    return this.cells.recover(threadId);
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    // A prototype has no handle, and debuggers and mocking tools read its tag too.
    return this.handle?.kind ?? this.constructor.name;
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show(this.handle.kind, { value: this.load() }, args);
  }
}

/** A scalar with bitwise operations. They return the previous value, since the new one follows. */
export abstract class BitScalar<T, Kind extends string> extends Scalar<T, Kind> {
  /** Keeps only the bits in `mask`, and returns the previous value. */
  and(mask: T): T {
    return this.cells.and(0, mask);
  }

  /** Sets the bits in `mask`, and returns the previous value. */
  or(mask: T): T {
    return this.cells.or(0, mask);
  }

  /** Flips the bits in `mask`, and returns the previous value. */
  xor(mask: T): T {
    return this.cells.xor(0, mask);
  }
}

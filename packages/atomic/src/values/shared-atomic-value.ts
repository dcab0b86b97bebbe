import type { CodecFor, CodecSpec, CodecValue } from '@syncraft/codec';
import {
  ATTACH,
  checkFunction,
  checkSynchronous,
  INSPECT,
  type InspectArguments,
  show,
} from '@syncraft/core/internal';
import {
  openSnapshots,
  SnapshotAttachment,
  type SnapshotHandle,
  type SnapshotOptions,
} from './snapshot-region.js';
import { SnapshotValue, UNSET } from './snapshot-value.js';
import { hasValue } from './snapshots.js';

// snapshots.ts has the memory layout, the invariant and the paths of a read and a write.
const LAYOUT = { kind: 'SharedAtomicValue', version: 2 } as const;

export interface SharedAtomicValueOptions<T = unknown, S = CodecFor<T>> extends SnapshotOptions {
  /** The codec, by default `'any'`. */
  value?: S | undefined;
  /** Without this property, it starts unset. */
  initial?: T;
}

export interface SharedAtomicValueHandle<T = unknown>
  extends SnapshotHandle<'SharedAtomicValue', T> {}

class SharedAtomicValue<T = unknown> {
  /** Send it to another thread, and attach there with `from`. */
  readonly handle: SharedAtomicValueHandle<T>;
  readonly #codec: unknown;
  readonly #cell: SnapshotValue<T>;

  constructor(options: SharedAtomicValueOptions<T, unknown> = {}) {
    const { handle, coder } = openSnapshots<'SharedAtomicValue', T>(LAYOUT, options, 'initial');
    this.handle = handle;
    this.#codec = options.value;
    this.#cell = new SnapshotValue(handle, coder);
    if ('initial' in options) this.store(options.initial as T);
  }

  static from<T>(handle: SharedAtomicValueHandle<T>, options?: object): SharedAtomicValue<T> {
    return new SharedAtomicValue<T>(new SnapshotAttachment(LAYOUT, handle, options) as never);
  }

  /** Whether it holds a value. */
  get isSet(): boolean {
    return hasValue(this.#cell.snapshots.state);
  }

  /**
   * The value, or `ifUnset`. Until the next write, every call returns the same object, whose plain
   * objects and arrays are frozen. A reader that sleeps through an exact multiple of 2^29 writes may
   * take the value for unchanged.
   */
  load(): T | undefined;
  load<U>(ifUnset: U): T | U;
  load(ifUnset?: unknown): unknown {
    return this.#cell.load(ifUnset);
  }

  /** Publishes a copy of `value`. One that encodes to over `maxBytes` is a `CapacityError`. */
  store(value: T): void {
    this.#cell.store(value);
  }

  /** Stores `value`, and returns the previous value or `ifUnset`. */
  swap(value: T): T | undefined;
  swap<U>(value: T, ifUnset: U): T | U;
  swap(value: T, ifUnset?: unknown): unknown {
    const cell = this.#cell;
    const bytes = cell.encode(value);
    let previous: T | typeof UNSET;
    do previous = cell.copy();
    while (!cell.snapshots.write(bytes, cell.state));
    bytes.release();
    return previous === UNSET ? ifUnset : previous;
  }

  /** Stores `value` if there is none, and says whether it did. */
  storeIfUnset(value: T): boolean {
    const { snapshots } = this.#cell;
    return this.#storeWhile(value, () => {
      const state = snapshots.state;
      return hasValue(state) ? undefined : state;
    });
  }

  /** Unsets it, and says whether it held a value. */
  clear(): boolean {
    return this.#cell.snapshots.clear();
  }

  /**
   * Stores `next` if it is set and `equals(value, expected)`, and says whether it did. Objects have no
   * identity across threads, so by default contents are compared. `equals` may run more than once.
   */
  compareAndSwap(expected: T, next: T, equals?: (value: T, expected: T) => boolean): boolean {
    const cell = this.#cell;
    const isEqual =
      equals === undefined ? cell.coder.equals.bind(cell.coder) : checkFunction('equals', equals);
    return this.#storeWhile(next, () => {
      const value = cell.load(UNSET);
      const state = cell.loadedState;
      return value !== UNSET && checkSynchronous('equals', isEqual(value, expected))
        ? state
        : undefined;
    });
  }

  /**
   * Stores and returns what `fn` makes of a private copy of the value, or of `undefined` if unset.
   * `fn` is synchronous, and runs again if another write came between. If it throws, nothing changes.
   * One that always writes to this value never ends.
   */
  update(fn: (value: T | undefined) => T): T {
    checkFunction('fn', fn);
    for (const cell = this.#cell; ; ) {
      const value = cell.copy();
      const state = cell.state;
      const next = checkSynchronous('fn', fn(value === UNSET ? undefined : value));
      if (cell.store(next, state)) return next;
    }
  }

  /** Frees the space of a write that the dead thread left, which is wholly done or not done. */
  recover(threadId: number): boolean {
    return this.#cell.snapshots.recover(threadId);
  }

  /** @internal */
  [ATTACH](handle: SharedAtomicValueHandle<T>): SharedAtomicValue<T> {
    return SharedAtomicValue.from(handle, { value: this.#codec });
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'SharedAtomicValue';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    const value = this.#cell.load(UNSET);
    return show('SharedAtomicValue', value === UNSET ? { isSet: false } : { value }, args);
  }

  /** Tries to replace the state that `replaceable` gives, for as long as it gives one. */
  #storeWhile(value: T, replaceable: () => number | undefined): boolean {
    const bytes = this.#cell.encode(value);
    let state: number | undefined;
    do state = replaceable();
    while (state !== undefined && !this.#cell.snapshots.write(bytes, state));
    bytes.release();
    return state !== undefined;
  }
}

interface SharedAtomicValueConstructor {
  new <const S extends CodecSpec>(
    options: SharedAtomicValueOptions<NoInfer<CodecValue<S>>, S> & { value: S },
  ): SharedAtomicValue<CodecValue<S>>;
  new <T = unknown>(options?: SharedAtomicValueOptions<T>): SharedAtomicValue<T>;
  /** Attaches to the value that `handle` came from. A custom codec must be passed again. */
  from<T>(
    handle: SharedAtomicValueHandle<T>,
    options?: { value?: NoInfer<CodecFor<T>> },
  ): SharedAtomicValue<T>;
  readonly prototype: SharedAtomicValue;
}

/**
 * Any value, or none, that threads publish as a whole. Readers never wait and never see it torn.
 *
 * A write waits only while six others are unfinished. On the main thread it then throws
 * `TimeoutError` after 5 s, having changed nothing, so that dead writers can be recovered.
 *
 * @class
 */
const Typed = SharedAtomicValue as SharedAtomicValueConstructor;
type Typed<T = unknown> = SharedAtomicValue<T>;

export { Typed as SharedAtomicValue };

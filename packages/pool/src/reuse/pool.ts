import { LockStateError } from '@syncraft/core';
import {
  checkBoolean,
  checkFunction,
  checkInteger,
  checkLimit,
  checkObject,
  INSPECT,
  type InspectArguments,
  isThenable,
  mismatch,
  show,
  warnUnknownOptions,
} from '@syncraft/core/internal';
import { checkHook } from '../hooks.js';
import { IdleTimer } from '../idle-timer.js';
import { Lease } from './lease.js';
import { type LoanRecord, newState, RecordField, UNOWNED } from './loan-record.js';

/** Idle objects kept by default: enough for a burst, without pinning a spike's memory for good. */
const DEFAULT_CAPACITY = 1024;

// Read once: V8 folds a local constant, and loads an imported one at every use.
const findRecord = RecordField.find;

export interface PoolOptions<T> {
  /** Makes an object when none is idle. */
  create: () => T;
  /**
   * Cleans an object on its return. If it returns `false` or throws, the object is dropped. It must
   * not be async: that takes a `ResourcePool`.
   */
  recycle?: ((object: T) => unknown) | undefined;
  /** The most idle objects to keep; 1024 by default. It does not limit how many are out. */
  capacity?: number | undefined;
  /** Milliseconds after which an unused object is dropped, up to a quarter late; `Infinity` by default. */
  idleTimeout?: number | undefined;
}

export interface LeaseOptions {
  /**
   * Returns the object if the lease is garbage-collected without a `release`. Keep the lease, and
   * not only its value, for as long as you use the object.
   */
  releaseOnCollect?: boolean | undefined;
}

/** Reuses objects that are costly to make. It never waits: when none is idle, it makes one. */
export class Pool<T extends object> {
  readonly #create: () => T;
  readonly #recycle: PoolOptions<T>['recycle'];
  readonly #capacity: number;
  readonly #timer: IdleTimer | undefined;
  readonly #lent = newState();
  /** Idle, or out under a lease: either way `put` must refuse it. */
  readonly #held = newState();
  /** A stack of `#size` objects. It keeps its length, which is faster than push and pop. */
  readonly #idle: (LoanRecord<T> | undefined)[] = [];
  #size = 0;
  #collected: FinalizationRegistry<LoanRecord<T>> | undefined;

  constructor(options: PoolOptions<T>) {
    const { create, recycle, capacity = DEFAULT_CAPACITY } = checkObject('options', options);
    const { idleTimeout = Infinity } = options;
    warnUnknownOptions('Pool', options, ['create', 'recycle', 'capacity', 'idleTimeout']);
    this.#create = checkFunction('create', create);
    this.#recycle = checkHook('recycle', recycle);
    this.#capacity = checkLimit('capacity', capacity, 0);
    this.#timer = IdleTimer.for(
      idleTimeout,
      () => this.#size,
      (count) => this.#dropOldest(count),
    );
  }

  /** How many objects are idle. */
  get size(): number {
    return this.#size;
  }

  /** The most idle objects that the pool keeps. */
  get capacity(): number {
    return this.#capacity;
  }

  /** The most recently returned object, or a new one. One that is never returned is simply collected. */
  get(): T {
    return this.#take(this.#lent).object;
  }

  /**
   * Takes back an object that `get` gave out, and says whether it was kept.
   *
   * @throws LockStateError if it is not out on loan from this pool, as on a second `put`. Once the
   * object has been lent again, a stale `put` looks like the new borrower's. A lease is safe from that.
   */
  put(object: T): boolean {
    const record = findRecord(object);
    if (record === undefined || record.state !== this.#lent) throw notLent(object);
    record.state = this.#held;
    return this.#keep(record);
  }

  /** `get`, as a lease for `using`. */
  lease(options?: LeaseOptions): Lease<T> {
    const { releaseOnCollect = false } =
      options === undefined ? {} : checkObject('options', options);
    checkBoolean('releaseOnCollect', releaseOnCollect);
    const record = this.#take(this.#held);
    const lease = new Lease(record.object, this.#endLease);
    if (releaseOnCollect) {
      this.#collected ??= new FinalizationRegistry((lost) => this.#reclaim(lost));
      this.#collected.register(lease, record, record);
    }
    return lease;
  }

  /** Drops the longest idle objects until at most `keep` remain, and says how many went. */
  trim(keep = 0): number {
    const count = Math.max(this.#size - checkInteger('keep', keep, 0), 0);
    this.#dropOldest(count);
    this.#timer?.stop();
    this.#timer?.note(this.#size);
    return count;
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Pool';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    return show('Pool', { size: this.#size, capacity: this.#capacity }, args);
  }

  #take(state: number): LoanRecord<T> {
    if (this.#size === 0) return this.#make(state);
    const top = --this.#size;
    const record = this.#idle[top] as LoanRecord<T>;
    this.#idle[top] = undefined;
    record.state = state;
    this.#timer?.note(top);
    return record;
  }

  #make(state: number): LoanRecord<T> {
    const object = this.#create();
    if (Object(object) !== object || isThenable(object)) {
      throw new TypeError(mismatch('the result of create', 'an object, and no promise', object));
    }
    const record = RecordField.attach(object);
    if (record.state !== UNOWNED) {
      throw new TypeError(mismatch('the result of create', 'an object that no pool has', object));
    }
    record.state = state;
    return record;
  }

  #keep(record: LoanRecord<T>): boolean {
    if (this.#recycle !== undefined && !this.#clean(record, this.#recycle)) return false;
    if (this.#size >= this.#capacity) return this.#drop(record);
    this.#idle[this.#size++] = record;
    this.#timer?.note(this.#size);
    return true;
  }

  #clean(record: LoanRecord<T>, recycle: (object: T) => unknown): boolean {
    try {
      const verdict = recycle(record.object);
      if (typeof verdict === 'object' && isThenable(verdict)) throw stillCleaning(verdict);
      return verdict !== false || this.#drop(record);
    } catch (error) {
      this.#drop(record);
      throw error;
    }
  }

  #drop(record: LoanRecord<T>): false {
    record.state = UNOWNED;
    return false;
  }

  #dropOldest(count: number): void {
    this.#idle.length = this.#size;
    this.#size -= count;
    for (const record of this.#idle.splice(0, count)) this.#drop(record as LoanRecord<T>);
  }

  readonly #endLease = (object: T, keep: boolean): void => {
    const record = findRecord(object) as LoanRecord<T>;
    this.#collected?.unregister(record);
    if (keep) this.#keep(record);
    else this.#drop(record);
  };

  #reclaim(record: LoanRecord<T>): void {
    try {
      this.#keep(record);
    } catch {
      // `recycle` threw with no caller to tell. The object is dropped, as if it had never come back.
    }
  }
}

function notLent(value: unknown): Error {
  if (Object(value) !== value) return new TypeError(mismatch('object', 'an object', value));
  return new LockStateError(
    'The object is not on loan from this pool: it was put back already, is leased, or came from elsewhere',
  );
}

/** The next borrower would get the object while `recycle` is still at work on it. */
function stillCleaning(promise: unknown): Error {
  return new TypeError(mismatch('the result of recycle', 'a value, not a promise', promise));
}

import { LockStateError } from '@syncraft/core';
import {
  checkBoolean,
  checkFunction,
  checkInteger,
  checkLimit,
  checkObject,
  INSPECT,
  type InspectArguments,
  mismatch,
  show,
} from '@syncraft/core/internal';
import { checkHook, isThenable } from '../hooks.js';
import { IdleTimer } from '../idle-timer.js';
import { Lease } from './lease.js';
import { Mark, newMark, UNMARKED } from './mark.js';

/** Idle objects kept by default: enough for a burst, without pinning a spike's memory for good. */
const DEFAULT_CAPACITY = 1024;

// Read once: V8 folds a local constant, and loads an imported one at every use.
const swapMark = Mark.swap;

export interface PoolOptions<T> {
  /** Makes an object when none is idle. */
  create: () => T;
  /** Cleans an object on its return. If it returns `false` or throws, the object is dropped. */
  recycle?: ((object: T) => unknown) | undefined;
  /** The most idle objects to keep; 1024 by default. It does not limit how many are out. */
  capacity?: number | undefined;
  /** Milliseconds after which an unused object is dropped; `Infinity` by default. */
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
  readonly #lent = newMark();
  /** Idle, or out under a lease: either way `put` must refuse it. */
  readonly #held = newMark();
  /** A stack of `#size` objects. It keeps its length, which is faster than push and pop. */
  readonly #idle: (T | undefined)[] = [];
  #size = 0;
  #collected: FinalizationRegistry<T> | undefined;

  constructor(options: PoolOptions<T>) {
    const { create, recycle, capacity = DEFAULT_CAPACITY } = checkObject('options', options);
    const { idleTimeout = Infinity } = options;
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
    if (this.#size === 0) return this.#make();
    const top = --this.#size;
    const object = this.#idle[top] as T;
    this.#idle[top] = undefined;
    swapMark(object, this.#held, this.#lent);
    this.#timer?.note(top);
    return object;
  }

  /**
   * Takes back an object that `get` gave out, and says whether it was kept.
   *
   * @throws LockStateError if it is not out on loan from this pool, as on a second `put`.
   */
  put(object: T): boolean {
    if (!swapMark(object, this.#lent, this.#held)) throw notLent(object);
    return this.#keep(object);
  }

  /** `get`, as a lease for `using`. */
  lease(options?: LeaseOptions): Lease<T> {
    const { releaseOnCollect = false } =
      options === undefined ? {} : checkObject('options', options);
    checkBoolean('releaseOnCollect', releaseOnCollect);
    const object = this.get();
    swapMark(object, this.#lent, this.#held);
    const lease = new Lease(object, this.#endLease);
    if (releaseOnCollect) {
      this.#collected ??= new FinalizationRegistry((lost) => this.#reclaim(lost));
      this.#collected.register(lease, object, object);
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
  [INSPECT](...args: InspectArguments): string {
    return show('Pool', { size: this.#size, capacity: this.#capacity }, args);
  }

  #make(): T {
    const object = this.#create();
    if (Object(object) !== object || isThenable(object)) {
      throw new TypeError(mismatch('the result of create', 'an object, and no promise', object));
    }
    if (Mark.adopt(object, this.#lent)) return object;
    throw new TypeError(mismatch('the result of create', 'an object that no pool has', object));
  }

  #keep(object: T): boolean {
    if (this.#recycle !== undefined && !this.#clean(object, this.#recycle)) return false;
    if (this.#size >= this.#capacity) return this.#drop(object);
    this.#idle[this.#size++] = object;
    this.#timer?.note(this.#size);
    return true;
  }

  #clean(object: T, recycle: (object: T) => unknown): boolean {
    try {
      return recycle(object) !== false || this.#drop(object);
    } catch (error) {
      this.#drop(object);
      throw error;
    }
  }

  #drop(object: T): false {
    swapMark(object, this.#held, UNMARKED);
    return false;
  }

  #dropOldest(count: number): void {
    this.#idle.length = this.#size;
    this.#size -= count;
    for (const object of this.#idle.splice(0, count)) this.#drop(object as T);
  }

  readonly #endLease = (object: T, keep: boolean): void => {
    this.#collected?.unregister(object);
    if (keep) this.#keep(object);
    else this.#drop(object);
  };

  #reclaim(object: T): void {
    try {
      this.#keep(object);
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

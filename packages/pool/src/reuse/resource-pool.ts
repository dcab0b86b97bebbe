import { ClosedError, type WaitOptions } from '@syncraft/core';
import {
  checkFunction,
  checkInteger,
  checkLimit,
  checkObject,
  checkWait,
  INSPECT,
  type InspectArguments,
  refuseWait,
  show,
  WaitQueue,
} from '@syncraft/core/internal';
import { checkHook, type ErrorHandler, errorReporter } from '../hooks.js';
import { IdleTimer } from '../idle-timer.js';
import { Lease } from './lease.js';

export interface ResourcePoolOptions<T> {
  /**
   * Opens a resource. The signal aborts if the pool closes, with nobody waiting, before this call has
   * finished. It never aborts afterwards, so a socket may keep it.
   */
  create: (context: { signal: AbortSignal }) => T | PromiseLike<T>;
  /** Checks a used resource before it is lent again. On a falsy answer or an error it is destroyed. */
  validate?: ((resource: T) => boolean | PromiseLike<boolean>) | undefined;
  /** Closes a resource, which counts toward `max` until this has finished. */
  destroy?: ((resource: T) => unknown) | undefined;
  /** The most resources that may exist at once. */
  max: number;
  /** Resources to open at once and keep open; 0 by default. */
  min?: number | undefined;
  /** Milliseconds after which an unused resource above `min` is destroyed; `Infinity` by default. */
  idleTimeout?: number | undefined;
  /** Receives the failures that no caller is waiting for; `console.error` by default. */
  onError?: ErrorHandler | undefined;
}

/**
 * Lends a limited number of resources that are opened and closed asynchronously, such as
 * connections. A `create` or `validate` belongs to the pool and not to one caller: its resource goes
 * to whoever has waited longest, or becomes idle, so a cancelled call orphans nothing.
 */
export class ResourcePool<T> implements AsyncDisposable {
  readonly #create: ResourcePoolOptions<T>['create'];
  readonly #validate: ResourcePoolOptions<T>['validate'];
  readonly #destroy: ResourcePoolOptions<T>['destroy'];
  readonly #min: number;
  readonly #max: number;
  readonly #report: ErrorHandler;
  readonly #timer: IdleTimer | undefined;
  /** A stack, so that the resources which a lighter load does not need age out. */
  readonly #idle: T[] = [];
  readonly #waiters = new WaitQueue<Lease<T>>({ onCancel: () => this.#afterCancel() });
  readonly #closers = new WaitQueue<void>();
  /** One for each `create` under way, whether or not a waiter counts on it. */
  readonly #opening = new Set<AbortController>();
  /** One token for each `create` and `validate` that waiters count on, oldest first. */
  readonly #creating = new Set<object>();
  readonly #validating = new Set<object>();
  #size = 0;
  #destroying = 0;
  #isClosed = false;

  constructor(options: ResourcePoolOptions<T>) {
    const { create, max, min = 0, idleTimeout = Infinity } = checkObject('options', options);
    this.#create = checkFunction('create', create);
    this.#validate = checkHook('validate', options.validate);
    this.#destroy = checkHook('destroy', options.destroy);
    this.#max = checkLimit('max', max, 1);
    this.#min = checkInteger('min', min, 0, Math.min(max, Number.MAX_SAFE_INTEGER));
    this.#report = errorReporter(options.onError);
    this.#timer = IdleTimer.for(
      idleTimeout,
      () => this.#idle.length,
      (count) => this.#retireIdle(Math.min(count, this.#size - this.#destroying - this.#min)),
    );
    this.#fill();
  }

  /** How many resources exist, those being created or destroyed included. */
  get size(): number {
    return this.#size;
  }

  /** How many resources are idle. */
  get available(): number {
    return this.#idle.length;
  }

  /** How many calls are waiting for a resource. */
  get waiting(): number {
    return this.#waiters.size;
  }

  /** Whether `close` has been called. */
  get isClosed(): boolean {
    return this.#isClosed;
  }

  /**
   * Leases a resource. Callers are served in arrival order, and a cancelled one takes nothing.
   * A failed `create` rejects the longest waiter with its error. Rejects with `ClosedError` after
   * `close`.
   */
  acquire(options?: WaitOptions): Promise<Lease<T>> {
    const refused = options === undefined ? undefined : refuseWait(options);
    if (refused !== undefined) return refused;
    if (this.#isClosed) return Promise.reject(new ClosedError('The pool is closed'));
    // Without `validate`, nothing stays idle while anyone waits, so this overtakes nobody.
    if (this.#idle.length > 0 && this.#validate === undefined) {
      return Promise.resolve(new Lease(this.#takeIdle(), this.#endLease));
    }
    const lease = this.#waiters.wait(undefined, options);
    this.#supply();
    return lease;
  }

  /** Runs `fn` with a resource, and returns the resource however `fn` ends. Waits as `acquire` does. */
  async use<R>(fn: (resource: T) => R | PromiseLike<R>, options?: WaitOptions): Promise<R> {
    checkFunction('fn', fn);
    const lease = await this.acquire(options);
    try {
      return await fn(lease.value);
    } finally {
      lease.release();
    }
  }

  /**
   * Refuses new calls, serves those already waiting, and resolves when every resource has come back
   * and been destroyed. A timeout or a later abort ends only the wait: the pool goes on closing.
   */
  async close(options?: WaitOptions): Promise<void> {
    checkWait(options);
    this.#isClosed = true;
    const closed = this.#closers.wait(undefined, options);
    this.#supply();
    await closed;
  }

  /** The same as `close`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    const { size, available, waiting, isClosed } = this;
    return show('ResourcePool', { size, available, waiting, max: this.#max, isClosed }, args);
  }

  /** Starts whatever the waiters need and is not yet under way. */
  #supply(): void {
    const waiters = this.#waiters;
    while (this.#idle.length > 0 && waiters.size > this.#validating.size) {
      const resource = this.#takeIdle();
      if (this.#validate === undefined) this.#lend(resource);
      else void this.#check(resource, this.#validate);
    }
    while (this.#size < this.#max && waiters.size > this.#expected()) void this.#open();
    if (this.#isClosed && waiters.size === 0) this.#windDown();
  }

  #expected(): number {
    return this.#creating.size + this.#validating.size;
  }

  /** Not called after a failed `create`, which would be a busy loop while a server is down. */
  #fill(): void {
    while (!this.#isClosed && this.#size < this.#min) void this.#open();
  }

  /** The work that a caller gave up on may hang, so later callers must not count on it. */
  #afterCancel(): void {
    if (this.#expected() > this.#waiters.size) {
      const tokens = this.#creating.size > 0 ? this.#creating : this.#validating;
      tokens.delete(tokens.values().next().value as object);
    }
    this.#supply();
  }

  #takeIdle(): T {
    const resource = this.#idle.pop() as T;
    this.#timer?.note(this.#idle.length);
    return resource;
  }

  #addIdle(resource: T): void {
    this.#idle.push(resource);
    this.#timer?.note(this.#idle.length);
  }

  #lend(resource: T): void {
    const waiter = this.#waiters.first;
    if (waiter === undefined) this.#addIdle(resource);
    else this.#waiters.resolve(waiter, new Lease(resource, this.#endLease));
  }

  readonly #endLease = (resource: T, keep: boolean): void => {
    if (!keep) void this.#retire(resource);
    else if (this.#validate === undefined) this.#lend(resource);
    else this.#addIdle(resource);
    if (this.#validate !== undefined || this.#isClosed) this.#supply();
  };

  async #open(): Promise<void> {
    const token = new AbortController();
    const { signal } = token;
    this.#size++;
    this.#creating.add(token);
    this.#opening.add(token);
    try {
      const resource = await later(this.#create, { signal });
      this.#opening.delete(token);
      this.#creating.delete(token);
      this.#lend(resource);
      // It works again, so make up for any that failed earlier.
      this.#fill();
    } catch (error) {
      this.#opening.delete(token);
      this.#size--;
      const waiter = this.#waiters.first;
      const wasCountedOn = this.#creating.delete(token) && this.#waiters.size > this.#expected();
      if (waiter !== undefined && wasCountedOn) this.#waiters.reject(waiter, error);
      else if (!signal.aborted) this.#report(error);
    }
    this.#supply();
  }

  async #check(resource: T, validate: (resource: T) => unknown): Promise<void> {
    const token = {};
    this.#validating.add(token);
    let isValid: unknown = false;
    try {
      isValid = await later(validate, resource);
    } catch (error) {
      this.#report(error);
    }
    this.#validating.delete(token);
    if (isValid) this.#lend(resource);
    else void this.#retire(resource);
    this.#supply();
  }

  async #retire(resource: T): Promise<void> {
    this.#destroying++;
    try {
      await (this.#destroy && later(this.#destroy, resource));
    } catch (error) {
      this.#report(error);
    }
    this.#destroying--;
    this.#size--;
    this.#fill();
    this.#supply();
  }

  #retireIdle(count: number): void {
    for (const resource of this.#idle.splice(0, count)) void this.#retire(resource);
  }

  #windDown(): void {
    this.#timer?.stop();
    this.#retireIdle(this.#idle.length);
    for (const token of this.#opening) {
      this.#opening.delete(token);
      token.abort(new ClosedError('The pool is closed'));
    }
    if (this.#size === 0) this.#closers.resolveAll();
  }
}

/** Calls a hook so that even a synchronous throw arrives later, outside the loop that started it. */
function later<A, R>(hook: (argument: A) => R | PromiseLike<R>, argument: A): R | PromiseLike<R> {
  try {
    return hook(argument);
  } catch (error) {
    return Promise.reject(error);
  }
}

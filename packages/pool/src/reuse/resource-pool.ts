import { CapacityError, ClosedError, type WaitOptions } from '@syncraft/core';
import {
  checkDuration,
  checkFunction,
  checkInteger,
  checkLimit,
  checkObject,
  checkWait,
  INSPECT,
  type InspectArguments,
  labelWait,
  mismatch,
  nextTurn,
  now,
  refuseWait,
  show,
  WaitQueue,
  warnUnknownOptions,
} from '@syncraft/core/internal';
import { Delay } from '../delay.js';
import {
  CLOSE_GRACE_MS,
  checkHook,
  type ErrorHandler,
  errorReporter,
  scopeFactory,
} from '../hooks.js';
import { IdleTimer } from '../idle-timer.js';
import { HookCall } from './hook-call.js';
import { Lease } from './lease.js';
import {
  RESOURCE_POOL_OPTIONS,
  type ResourcePoolOptions,
  type UseOptions,
} from './resource-pool-options.js';

type Hook = 'create' | 'validate' | 'destroy';

/** Milliseconds after which a `validate` counts as stuck, and its caller is offered another resource. */
const SLOW_VALIDATE_MS = 200;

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
  readonly #maxWaiting: number;
  readonly #timeouts: Record<Hook, number>;
  readonly #scope = scopeFactory('ResourcePool')();
  readonly #report: ErrorHandler;
  readonly #timer: IdleTimer | undefined;
  /** A stack, so that the resources which a lighter load does not need age out. */
  readonly #idle: T[] = [];
  readonly #waiters = new WaitQueue<Lease<T>>({ onCancel: () => this.#afterCancel() });
  readonly #closers = new WaitQueue<void>();
  /** Each `create` and `validate` under way, whether or not a waiter counts on it. */
  readonly #supplying = new Set<HookCall>();
  /** Those of them that waiters count on, oldest first. A `validate` has the time of its start. */
  readonly #creating = new Set<HookCall>();
  readonly #validating = new Map<HookCall, number>();
  readonly #slowValidate = new Delay();
  /** Whether a call of `#watchValidations` is to come. */
  #isWatchDue = false;
  readonly #closeGrace = new Delay();
  #size = 0;
  #destroying = 0;
  /** Calls of `destroy` on resources that came too late, and so have no place in `#size`. */
  #destroyingLate = 0;
  #isClosed = false;

  constructor(options: ResourcePoolOptions<T>) {
    const { create, max, min = 0, idleTimeout = Infinity } = checkObject('options', options);
    const { maxWaiting = Infinity, createTimeout = Infinity } = options;
    const { validateTimeout = Infinity, destroyTimeout = Infinity } = options;
    warnUnknownOptions('ResourcePool', options, RESOURCE_POOL_OPTIONS);
    this.#create = checkFunction('create', create);
    this.#validate = checkHook('validate', options.validate);
    this.#destroy = checkHook('destroy', options.destroy);
    this.#max = checkLimit('max', max, 1);
    this.#min = checkInteger('min', min, 0, Math.min(max, Number.MAX_SAFE_INTEGER));
    this.#maxWaiting = checkLimit('maxWaiting', maxWaiting, 0);
    this.#timeouts = {
      create: checkDuration('createTimeout', createTimeout),
      validate: checkDuration('validateTimeout', validateTimeout),
      destroy: checkDuration('destroyTimeout', destroyTimeout),
    };
    this.#report = errorReporter(options.onError, this.#scope);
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
   * `close`, and with `CapacityError` beyond `maxWaiting`.
   */
  acquire(options?: WaitOptions): Promise<Lease<T>> {
    return this.#acquire(options, 'ResourcePool.acquire');
  }

  /**
   * Runs `fn` with a resource, and returns the resource however `fn` ends, unless `discardOnError`
   * says to destroy it. Waits as `acquire` does.
   */
  async use<R>(fn: (resource: T) => R | PromiseLike<R>, options?: UseOptions): Promise<R> {
    checkFunction('fn', fn);
    const { discardOnError = false } = options ?? {};
    if (typeof discardOnError !== 'boolean' && typeof discardOnError !== 'function') {
      throw new TypeError(mismatch('discardOnError', 'true, false or a function', discardOnError));
    }
    const lease = await this.#acquire(options, 'ResourcePool.use');
    let isBroken = false;
    try {
      return await fn(lease.value);
    } catch (error) {
      // Set first, so that the resource is also destroyed if the function throws.
      isBroken = discardOnError !== false;
      if (typeof discardOnError === 'function') isBroken = discardOnError(error);
      throw error;
    } finally {
      if (isBroken) lease.discard();
      else lease.release();
    }
  }

  /**
   * Refuses new calls, serves those already waiting, and resolves when every resource has come back
   * and been destroyed. A timeout or a later abort ends only the wait: the pool goes on closing.
   *
   * Once nobody waits, the signal of each `create` and `validate` under way aborts. One that ignores
   * it is waited for two seconds at most. Only `destroyTimeout` limits the wait for `destroy`.
   */
  async close(options?: WaitOptions): Promise<void> {
    checkWait(options);
    this.#isClosed = true;
    const closed = this.#closers.wait(undefined, labelWait(options, 'ResourcePool.close'));
    this.#supply();
    await closed;
  }

  /** The same as `close`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'ResourcePool';
  }

  /** @internal */
  [INSPECT](...args: InspectArguments): string {
    const { size, available, waiting, isClosed } = this;
    return show('ResourcePool', { size, available, waiting, max: this.#max, isClosed }, args);
  }

  #acquire(options: WaitOptions | undefined, call: string): Promise<Lease<T>> {
    const refused = options === undefined ? undefined : refuseWait(options);
    if (refused !== undefined) return refused;
    if (this.#isClosed) return Promise.reject(new ClosedError('The pool is closed'));
    const idle = this.#idle;
    // Without `validate`, nothing stays idle while anyone waits, so this overtakes nobody.
    if (idle.length > 0 && this.#validate === undefined) {
      // The resource leaves the stack last, so that a stack overflow cannot lose it.
      const lease = Promise.resolve(new Lease(idle[idle.length - 1], this.#endLease));
      this.#takeIdle();
      return lease;
    }
    const obtainable = idle.length + this.#expected() + this.#max - this.#size;
    if (this.#waiters.size - obtainable >= this.#maxWaiting) {
      const message = `The pool has no resource free, and maxWaiting is ${this.#maxWaiting}`;
      return Promise.reject(new CapacityError(message));
    }
    const lease = this.#waiters.wait(undefined, labelWait(options, call));
    this.#supply();
    return lease;
  }

  /** Starts whatever the waiters need and is not yet under way. */
  #supply(): void {
    const waiters = this.#waiters;
    // A `validate` whose caller got another resource may be stuck: the next must not count on it.
    while (this.#validating.size > waiters.size) deleteOldest(this.#validating);
    while (this.#idle.length > 0 && waiters.size > this.#validating.size) {
      const resource = this.#takeIdle();
      if (this.#validate === undefined) this.#lend(resource);
      else void this.#check(resource, this.#validate);
    }
    while (this.#size < this.#max && waiters.size > this.#expected()) void this.#open();
    this.#slowValidate.holdProcess(this.#validating.size > 0);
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
      deleteOldest(this.#creating.size > 0 ? this.#creating : this.#validating);
    }
    this.#supply();
  }

  #takeIdle(): T {
    this.#timer?.note(this.#idle.length - 1);
    return this.#idle.pop() as T;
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
    // Even if other checks are under way, as those may be stuck.
    else if (this.#waiters.size > 0) void this.#check(resource, this.#validate);
    else this.#addIdle(resource);
    if (this.#validate !== undefined || this.#isClosed) this.#supply();
  };

  #newCall(hook: Hook): HookCall {
    return new HookCall(hook, this.#timeouts[hook], this.#scope);
  }

  async #open(): Promise<void> {
    const call = this.#newCall('create');
    const create = this.#create;
    this.#size++;
    this.#creating.add(call);
    this.#supplying.add(call);
    try {
      const resource = await call.run(create, (late) => void this.#destroyLate(late));
      this.#supplying.delete(call);
      this.#creating.delete(call);
      this.#lend(resource);
      // It works again, so make up for any that failed earlier.
      this.#fill();
    } catch (error) {
      this.#supplying.delete(call);
      this.#size--;
      const waiter = this.#waiters.first;
      const wasCountedOn = this.#creating.delete(call) && this.#waiters.size > this.#expected();
      if (waiter !== undefined && wasCountedOn) this.#waiters.reject(waiter, error);
      else if (!call.isCancelled) this.#report(error);
    }
    this.#supply();
  }

  async #check(
    resource: T,
    validate: NonNullable<ResourcePoolOptions<T>['validate']>,
  ): Promise<void> {
    const call = this.#newCall('validate');
    this.#validating.set(call, now());
    this.#supplying.add(call);
    // Not before the next turn, so that quick checks cost no timer.
    if (!this.#isWatchDue) nextTurn(this.#watchValidations);
    this.#isWatchDue = true;
    let isValid = false;
    try {
      isValid = await call.run((context) => validate(resource, context));
    } catch (error) {
      if (!call.isCancelled) this.#report(error);
    }
    this.#supplying.delete(call);
    this.#validating.delete(call);
    if (isValid) this.#lend(resource);
    else void this.#retire(resource);
    this.#supply();
  }

  /** Stops counting on each `validate` that has become slow. Its resource is still lent if it passes. */
  readonly #watchValidations = (): void => {
    this.#isWatchDue = false;
    for (const [call, startedAt] of this.#validating) {
      const left = startedAt + SLOW_VALIDATE_MS - now();
      if (left > 0) {
        this.#isWatchDue = true;
        this.#slowValidate.start(left, this.#watchValidations);
        break;
      }
      this.#validating.delete(call);
    }
    this.#supply();
  };

  async #callDestroy(resource: T): Promise<void> {
    const destroy = this.#destroy;
    if (destroy === undefined) return;
    await this.#newCall('destroy')
      .run((context) => destroy(resource, context))
      .catch(this.#report);
  }

  async #retire(resource: T): Promise<void> {
    this.#destroying++;
    await this.#callDestroy(resource);
    this.#destroying--;
    this.#size--;
    this.#fill();
    this.#supply();
  }

  async #destroyLate(resource: T): Promise<void> {
    this.#destroyingLate++;
    await this.#callDestroy(resource);
    this.#destroyingLate--;
    this.#supply();
  }

  #retireIdle(count: number): void {
    for (const resource of this.#idle.splice(0, count)) void this.#retire(resource);
  }

  #windDown(): void {
    this.#timer?.stop();
    this.#retireIdle(this.#idle.length);
    if (this.#supplying.size === 0) {
      this.#closeGrace.cancel();
    } else if (!this.#closeGrace.isPending) {
      const reason = new ClosedError('The pool is closed');
      this.#closeGrace.start(CLOSE_GRACE_MS, () => {
        for (const call of this.#supplying) call.abandon(reason);
      });
      this.#closeGrace.holdProcess(true);
      for (const call of this.#supplying) call.cancel(reason);
    }
    if (this.#size + this.#destroyingLate === 0) this.#closers.resolveAll();
  }
}

function deleteOldest(calls: Set<HookCall> | Map<HookCall, number>): void {
  calls.delete(calls.keys().next().value as HookCall);
}

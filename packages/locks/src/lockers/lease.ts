import { LockStateError } from '@syncraft/core';
import { checkFunction } from '@syncraft/core/internal';
import type { Guard } from '../guards/guard.js';

/** A lock from elsewhere, such as a `Mutex` of redis-semaphore. */
export interface ExternalLock {
  /**
   * Settles once the lock is held, and throws, rejects or gives `false` if it is not. The signal
   * aborts if the caller gives up; a lock that is won after that is released.
   */
  acquire(signal: AbortSignal): unknown;
  /** Called once after each acquisition, also if the lease was lost. It may return a promise. */
  release(): unknown;
  /**
   * Needed with `leaseTime`: makes the lease last that long from now. It gives `false` if the lease
   * is lost. If it throws or rejects, it is tried again for as long as the lease lasts.
   */
  renew?(): unknown;
}

/** The hold on an adapted lock. Declare it with `await using`, or await `release`. */
export interface LeaseGuard extends AsyncDisposable {
  /**
   * Aborts if the lease is lost, or with `leaseTime` is about to be. Another holder may then be at
   * work, so stop. After synchronous work that held up the timers, read `guard.signal` afresh.
   */
  readonly signal: AbortSignal;
  /**
   * Rejects with what the lock's own `release` throws. With `leaseTime`, it waits for that no longer
   * than the lease lasts. A second call releases nothing.
   */
  release(): Promise<void>;
}

export type CreateLock = (onLost: (reason?: unknown) => void) => ExternalLock;

/** The share of `leaseTime` between renewals, so that two can fail before the third must not. */
const RENEW_AFTER = 0.25;
/** The share after which the holder is told. The rest is for late timers and the server's clock. */
const TRUSTED_FOR = 0.8;

type Timer = ReturnType<typeof setTimeout>;

/** A lease that is held and forgotten must run out, and not keep its process alive. */
function startTimer(callback: () => void, delay: number): Timer {
  const timer = setTimeout(callback, delay);
  timer.unref?.();
  return timer;
}

/**
 * One acquisition of an `ExternalLock`. With a `leaseTime`, the lease is trusted only for a time
 * counted from the *sending* of the last request that succeeded, which the server can only have seen
 * later. So the holder is told in time even if no answer ever comes. The clock and the timers
 * are the global ones, so that a test can fake them.
 */
export class Lease implements LeaseGuard {
  readonly #lost = new AbortController();
  /** Keeps this thread's other calls from asking the server meanwhile. */
  readonly #localGuard: Guard;
  readonly #leaseTime: number | undefined;
  #lock: ExternalLock | undefined;
  #releasing: Promise<void> | undefined;
  #renewalTimer: Timer | undefined;
  #expiryTimer: Timer | undefined;
  #expiresAt = Infinity;
  #renewalError: unknown;
  #hasExpired = false;
  #onExpiry = (): void => {};

  constructor(localGuard: Guard, leaseTime: number | undefined) {
    this.#localGuard = localGuard;
    this.#leaseTime = leaseTime;
  }

  get [Symbol.toStringTag](): string {
    return 'LeaseGuard';
  }

  get signal(): AbortSignal {
    if (performance.now() >= this.#expiresAt) this.#expire();
    return this.#lost.signal;
  }

  /** If it fails, nothing is left to release. */
  async acquire(create: CreateLock, signal: AbortSignal): Promise<void> {
    const sentAt = performance.now();
    try {
      const lock = create((reason) => this.#lose(reason));
      checkFunction('create().acquire', lock?.acquire);
      checkFunction('create().release', lock.release);
      if (this.#leaseTime !== undefined) checkFunction('create().renew', lock.renew);
      if ((await lock.acquire(signal)) === false) {
        throw new LockStateError('The lock was refused: its acquire gave false');
      }
      this.#lock = lock;
    } catch (error) {
      this.#localGuard.release();
      throw error;
    }
    if (this.#leaseTime !== undefined) await this.#startRenewing(this.#leaseTime, sentAt);
  }

  release(): Promise<void> {
    if (this.#releasing) return this.#releasing.catch(() => {});
    clearTimeout(this.#renewalTimer);
    const released = Promise.resolve().then(async () => void (await this.#lock?.release()));
    this.#releasing = this.#untilExpiry(released).finally(() => {
      clearTimeout(this.#expiryTimer);
      this.#localGuard.release();
    });
    return this.#releasing;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.release();
  }

  /** Settles as `request` does, or resolves when the lease expires: a stalled server never answers. */
  #untilExpiry(request: Promise<void>): Promise<void> {
    this.#expiryTimer?.ref?.();
    return new Promise((resolve, reject) => {
      this.#onExpiry = resolve;
      if (this.#hasExpired) resolve();
      request.then(resolve, reject);
    });
  }

  async #startRenewing(leaseTime: number, sentAt: number): Promise<void> {
    if (performance.now() - sentAt < RENEW_AFTER * leaseTime) {
      this.#trustFrom(leaseTime, sentAt);
      this.#renewLater(leaseTime, sentAt);
      return;
    }
    // The lock was won at some unknown time in a long wait, so a renewal must confirm it first.
    this.#trustFrom(leaseTime, performance.now());
    let isConfirmed = false;
    await this.#untilExpiry(
      this.#renew(leaseTime).then((isRenewed) => {
        isConfirmed = isRenewed;
      }),
    );
    if (isConfirmed) return;
    this.#expire();
    await this.release();
    throw this.#lost.signal.reason;
  }

  #trustFrom(leaseTime: number, sentAt: number): void {
    clearTimeout(this.#expiryTimer);
    this.#expiresAt = sentAt + TRUSTED_FOR * leaseTime;
    this.#expiryTimer = startTimer(() => this.#expire(), this.#expiresAt - performance.now());
  }

  #renewLater(leaseTime: number, sentAt: number): void {
    const delay = Math.max(sentAt + RENEW_AFTER * leaseTime - performance.now(), 0);
    this.#renewalTimer = startTimer(() => this.#renew(leaseTime), delay);
  }

  /** Says whether the lease was renewed. It never rejects. */
  async #renew(leaseTime: number): Promise<boolean> {
    const sentAt = performance.now();
    let isRenewed = false;
    try {
      isRenewed = (await this.#lock?.renew?.()) !== false;
      if (!isRenewed) this.#lose(undefined);
    } catch (error) {
      this.#renewalError = error;
    }
    if (this.#releasing || this.signal.aborted) return false;
    if (isRenewed) this.#trustFrom(leaseTime, sentAt);
    this.#renewLater(leaseTime, sentAt);
    return isRenewed;
  }

  #expire(): void {
    this.#hasExpired = true;
    this.#expiresAt = Infinity;
    const message = 'The lease on the lock could not be renewed in time';
    const cause = this.#renewalError;
    this.#lose(new LockStateError(message, cause === undefined ? undefined : { cause }));
    this.#onExpiry();
  }

  #lose(reason: unknown = new LockStateError('The lease on the lock was lost')): void {
    clearTimeout(this.#renewalTimer);
    if (this.#releasing === undefined) this.#lost.abort(reason);
  }
}

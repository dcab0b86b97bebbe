import { ClosedError } from '@syncraft/core';
import { labelWait } from '@syncraft/core/internal';
import { LocalGuard, type LocalLock } from '../guards/local-guard.js';
import { WaitList } from '../permits/wait-list.js';
import { checkPriorityWait, type PriorityOptions } from './priority-options.js';

export function lockClosed(): ClosedError {
  return new ClosedError('The lock is closed');
}

/** The in-thread lock under `Mutex`, `KeyedMutex` and `Monitor`. A release hands it straight on. */
export class MutexState<T> implements LocalLock<T> {
  value: T;
  /** Stays true once closed, so that the fast path tests one flag. */
  isTaken = false;
  isClosed = false;
  #waiters: WaitList<LocalGuard<T>> | undefined;

  constructor(value: T) {
    this.value = value;
  }

  get waiting(): number {
    return this.#waiters?.size ?? 0;
  }

  tryLock(): LocalGuard<T> | undefined {
    if (this.isClosed) throw lockClosed();
    if (this.isTaken) return undefined;
    const guard = new LocalGuard(this);
    this.isTaken = true;
    return guard;
  }

  /** `call` names the method in a `TimeoutError`. */
  lock(options?: PriorityOptions, call = ''): Promise<LocalGuard<T>> {
    let priority = 0;
    if (options !== undefined) {
      try {
        priority = checkPriorityWait(options);
      } catch (error) {
        return Promise.reject(error);
      }
    }
    if (this.isTaken) {
      if (this.isClosed) return Promise.reject(lockClosed());
      this.#waiters ??= new WaitList();
      return this.#waiters.wait(1, labelWait(options, call), priority);
    }
    // The lock is taken last, so that a stack overflow in these calls leaves it free.
    const granted = new LocalGuard(this).toPromise();
    this.isTaken = true;
    return granted;
  }

  relock(): Promise<unknown> {
    return this.lock();
  }

  unlock(): void {
    if (this.waiting === 0) this.isTaken = false;
    else this.#waiters?.grant(new LocalGuard(this));
  }

  async close(options: PriorityOptions | undefined, call: string): Promise<T> {
    await this.lock(options, call);
    this.isClosed = true;
    const reason = lockClosed();
    while (this.waiting > 0) this.#waiters?.grant(Promise.reject(reason));
    const { value } = this;
    this.value = undefined as T;
    return value;
  }
}

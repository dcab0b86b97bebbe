import { ClosedError, type WaitOptions } from '@syncraft/core';
import { LocalGuard, type LocalLock } from '../guards/local-guard.js';
import { Line } from '../permits/line.js';
import { checkPriorityWait, type PriorityOptions } from './priority-options.js';

function closed(): ClosedError {
  return new ClosedError('The lock is closed');
}

/** The in-thread lock under `Mutex`, `KeyedMutex` and `Monitor`. A release hands it straight on. */
export class MutexState<T> implements LocalLock<T> {
  value: T;
  /** Stays true once closed, so that the fast path tests one flag. */
  isTaken = false;
  isClosed = false;
  #line: Line<LocalGuard<T>> | undefined;

  constructor(value: T) {
    this.value = value;
  }

  get waiting(): number {
    return this.#line?.size ?? 0;
  }

  tryLock(): LocalGuard<T> | undefined {
    if (this.isClosed) throw closed();
    if (this.isTaken) return undefined;
    this.isTaken = true;
    return new LocalGuard(this);
  }

  lock(options?: PriorityOptions): Promise<LocalGuard<T>> {
    let priority = 0;
    if (options !== undefined) {
      try {
        priority = checkPriorityWait(options);
      } catch (error) {
        return Promise.reject(error);
      }
    }
    if (this.isTaken) return this.#wait(options, priority);
    this.isTaken = true;
    return new LocalGuard(this).toPromise();
  }

  relock(): Promise<unknown> {
    return this.lock();
  }

  unlock(): void {
    const line = this.#line;
    if (line === undefined || line.size === 0) this.isTaken = false;
    else line.grant(new LocalGuard(this));
  }

  async close(options?: PriorityOptions): Promise<T> {
    await this.lock(options);
    this.isClosed = true;
    this.#line?.rejectAll(closed());
    const { value } = this;
    this.value = undefined as T;
    return value;
  }

  #wait(options: WaitOptions | undefined, priority: number): Promise<LocalGuard<T>> {
    if (this.isClosed) return Promise.reject(closed());
    this.#line ??= new Line();
    return this.#line.wait(1, options, priority);
  }
}

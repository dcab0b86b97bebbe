import { ClosedError, type WaitOptions } from '@syncraft/core';
import { WaitQueue } from '@syncraft/core/internal';
import { LocalGuard, type LocalLock } from '../guards/local-guard.js';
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
  #queue: WaitQueue<LocalGuard<T>> | undefined;

  constructor(value: T) {
    this.value = value;
  }

  get waiting(): number {
    return this.#queue?.size ?? 0;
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
    return Promise.resolve(new LocalGuard(this));
  }

  relock(): Promise<unknown> {
    return this.lock();
  }

  unlock(): void {
    const next = this.#queue?.first;
    if (next === undefined) this.isTaken = false;
    else this.#queue?.resolve(next, new LocalGuard(this));
  }

  async close(options?: PriorityOptions): Promise<T> {
    await this.lock(options);
    this.isClosed = true;
    this.#queue?.rejectAll(closed());
    const { value } = this;
    this.value = undefined as T;
    return value;
  }

  #wait(options: WaitOptions | undefined, priority: number): Promise<LocalGuard<T>> {
    if (this.isClosed) return Promise.reject(closed());
    this.#queue ??= new WaitQueue();
    return this.#queue.wait(undefined, options, priority);
  }
}

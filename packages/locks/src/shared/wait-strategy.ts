import { defer, Futex } from '@syncraft/core/internal';

/** How a lock's callers wait: asleep on a `LockFutex`, or polling through a `SpinWait`. */
export type WaitStrategy = Pick<Futex, 'queued' | 'wait' | 'waitSync' | 'wake' | 'forceWake'>;

/** A futex that hands over to this thread's own async calls without a turn of the event loop. */
export class LockFutex extends Futex {
  override wake(): void {
    super.wake();
    // Not at once: the releasing code may go straight on to a blocking call on the same lock.
    if (this.queued !== 0) defer(() => this.serve());
  }
}

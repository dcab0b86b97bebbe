import { Attachment } from '@syncraft/core/internal';
import type { WordArray } from '../backend/program.js';
import type { BlockingLock } from './atomic-context.js';
import { type ContextHandle, createContext, LockingContext } from './locking-context.js';

const LAYOUT = { kind: 'LockedContext', version: 1 } as const;

export type LockedContextHandle<A extends WordArray> = ContextHandle<'LockedContext', A>;

/** An `AtomicContext` on any blocking lock. It takes the lock once for each batch. */
export class LockedContext<A extends WordArray> extends LockingContext<A> {
  readonly handle: LockedContextHandle<A>;

  constructor(array: A, lock: BlockingLock) {
    const handle = array instanceof Attachment ? array.handle : createContext(LAYOUT, array, 0);
    super(handle, lock);
    this.handle = handle;
  }

  /** Attaches to the context that `handle` names. `lock` must be attached to the same lock. */
  static from<A extends WordArray>(
    handle: LockedContextHandle<A>,
    lock: BlockingLock,
  ): LockedContext<A> {
    return new LockedContext<A>(new Attachment(LAYOUT, handle) as never, lock);
  }
}

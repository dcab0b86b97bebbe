import type { Handle } from '@syncraft/core';
import { ATTACH, Attachment, isSharedBuffer } from '@syncraft/core/internal';
import type { WordArray } from '../backend/program.js';
import type { BlockingLock } from './atomic-context.js';
import { type ContextHandle, createContext, LockingContext } from './locking-context.js';

// locking-context.ts has the memory layout, the invariant and the path of a call.
const LAYOUT = { kind: 'LockedContext', version: 1 } as const;

export type LockedContextHandle<A extends WordArray> = ContextHandle<'LockedContext', A>;

/** A lock of this library's kind, which another thread can attach to by its handle. */
interface AttachableLock extends BlockingLock {
  readonly handle?: Handle;
  readonly constructor: { from?(handle: Handle): BlockingLock };
}

/** The lock's handle travels with the context's, for `shared`. */
interface HandleWithLock<A extends WordArray> extends LockedContextHandle<A> {
  readonly lock?: Handle;
}

function createHandle<A extends WordArray>(array: A, lock: AttachableLock): HandleWithLock<A> {
  const handle = createContext(LAYOUT, array, 0);
  const lockHandle = lock?.handle;
  const canAttach = lockHandle && isSharedBuffer(lockHandle.buffer) && lock.constructor.from;
  return canAttach ? { ...handle, lock: lockHandle } : handle;
}

/** An `AtomicContext` on any blocking lock. It takes the lock once for each batch. */
export class LockedContext<A extends WordArray> extends LockingContext<A> {
  readonly handle: LockedContextHandle<A>;
  readonly #lock: AttachableLock;

  constructor(array: A, lock: BlockingLock) {
    const handle =
      array instanceof Attachment ? array.handle : createHandle(array, lock as AttachableLock);
    super(handle, lock);
    this.handle = handle;
    this.#lock = lock as AttachableLock;
  }

  /** Attaches to the context that `handle` names. `lock` must be attached to the same lock. */
  static from<A extends WordArray>(
    handle: LockedContextHandle<A>,
    lock: BlockingLock,
  ): LockedContext<A> {
    return new LockedContext<A>(new Attachment(LAYOUT, handle) as never, lock);
  }

  /**
   * The lock that this object was made with may be one of this thread's own, so it is replaced by
   * the one in the handle. A lock with no handle must be the same in every thread already.
   * @internal
   */
  [ATTACH](handle: HandleWithLock<A>): LockedContext<A> {
    const attached = handle.lock && this.#lock.constructor.from?.(handle.lock);
    return LockedContext.from(handle, attached ?? this.#lock);
  }
}

/** @module core */

export {
  CapacityError,
  ClosedError,
  HandleError,
  LockStateError,
  OwnerDiedError,
  SyncraftError,
  TimeoutError,
} from './errors/errors.js';
export { type ExitingWorker, type Recoverable, recoverOnExit } from './threads/recover-on-exit.js';
export type { Handle } from './threads/region.js';
export { markRootThread, shared } from './threads/shared.js';
export { threadId } from './threads/thread.js';
export { createThreadHandle, type ThreadHandle } from './threads/thread-handle.js';
export type { SyncWaitOptions, WaitOptions } from './waiting/options.js';

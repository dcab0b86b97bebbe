/** @module core */

export {
  CapacityError,
  ClosedError,
  HandleError,
  LockStateError,
  OwnerDiedError,
  SyncraftError,
  TimeoutError,
} from './errors.js';
export { type ExitingWorker, type Recoverable, recoverOnExit } from './shared/recover-on-exit.js';
export type { Handle } from './shared/region.js';
export { threadId } from './shared/thread.js';
export { createThreadHandle, type ThreadHandle } from './shared/thread-handle.js';
export type { SyncWaitOptions, WaitOptions } from './waiting/options.js';

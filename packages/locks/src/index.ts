export {
  CapacityError,
  ClosedError,
  HandleError,
  LockStateError,
  OwnerDiedError,
  recoverOnExit,
  type SyncWaitOptions,
  TimeoutError,
  type WaitOptions,
} from '@syncraft/core';
export type { Guard } from './guards/guard.js';
export type { MutexGuard } from './guards/local-guard.js';
export type { SharedGuard } from './guards/shared-guard.js';
export type { SharedValue } from './guards/shared-value.js';
export type { Locker, LockerGuard } from './lockers/locker.js';
export { KeyedMutex } from './mutex/keyed-mutex.js';
export { Mutex } from './mutex/mutex.js';
export type { PriorityOptions } from './mutex/priority-options.js';
export { SharedMutex, type SharedMutexHandle } from './mutex/shared-mutex.js';
export type { Permit, PermitOptions } from './permits/permit.js';
export type { ReadGuard, WriteGuard } from './permits/rw-guards.js';
export { RWLock } from './permits/rw-lock.js';
export { Semaphore } from './permits/semaphore.js';

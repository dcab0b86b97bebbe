/** @module locks */

export {
  CapacityError,
  ClosedError,
  HandleError,
  LockStateError,
  markRootThread,
  OwnerDiedError,
  recoverOnExit,
  type SyncWaitOptions,
  shared,
  TimeoutError,
  type WaitOptions,
} from '@syncraft/core';
export { abortable, withTimeout } from './cancel/abortable.js';
export type { Guard } from './guards/guard.js';
export type { MutexGuard } from './guards/local-guard.js';
export type { SharedGuard } from './guards/shared-guard.js';
export { type AdaptLockOptions, adaptLock } from './lockers/adapt-lock.js';
export type { ExternalLock, LeaseGuard } from './lockers/lease.js';
export { type LockAllGuard, lockAll, lockAllSync } from './lockers/lock-all.js';
export type { Locker, LockerGuard, SharedLocker } from './lockers/locker.js';
export { NoLock } from './lockers/no-lock.js';
export { type WatchContentionOptions, watchContention } from './lockers/watch-contention.js';
export { Cond } from './monitor/cond.js';
export { Monitor } from './monitor/monitor.js';
export { SharedCond, type SharedCondHandle } from './monitor/shared-cond.js';
export { SharedMonitor, type SharedMonitorHandle } from './monitor/shared-monitor.js';
export { KeyedMutex } from './mutex/keyed-mutex.js';
export { Mutex } from './mutex/mutex.js';
export type { Preemptible } from './mutex/preemptible.js';
export {
  PriorityMutex,
  type PriorityMutexGuard,
  type PriorityMutexOptions,
} from './mutex/priority-mutex.js';
export type { PriorityOptions } from './mutex/priority-options.js';
export { SharedMutex, type SharedMutexHandle } from './mutex/shared-mutex.js';
export {
  SharedPriorityMutex,
  type SharedPriorityMutexGuard,
  type SharedPriorityMutexHandle,
} from './mutex/shared-priority-mutex.js';
export type { Permit, PermitOptions } from './permits/permit.js';
export { Semaphore } from './permits/semaphore.js';
export { SharedSemaphore, type SharedSemaphoreHandle } from './permits/shared-semaphore.js';
export { RateLimiter } from './rate/rate-limiter.js';
export type { RateLimiterOptions } from './rate/rate-options.js';
export { SharedRateLimiter, type SharedRateLimiterHandle } from './rate/shared-rate-limiter.js';
export type { ReadGuard, WriteGuard } from './rw/rw-guards.js';
export { RWLock } from './rw/rw-lock.js';
export type {
  SharedReadWriteLock,
  SharedRWLockOptions,
  SharedWriteGuard,
} from './rw/shared-read-write-lock.js';
export { SharedRWLock, type SharedRWLockHandle } from './rw/shared-rw-lock.js';
export type { SharedExclusiveLock } from './shared/exclusive-lock.js';
export type { SharedValue } from './shared/shared-value.js';
export { Barrier } from './signals/barrier.js';
export { Gate, type GateOptions } from './signals/gate.js';
export { SharedBarrier, type SharedBarrierHandle } from './signals/shared-barrier.js';
export { SharedGate, type SharedGateHandle } from './signals/shared-gate.js';
export { SharedWaitGroup, type SharedWaitGroupHandle } from './signals/shared-wait-group.js';
export type { WaitGroupOptions } from './signals/task-count.js';
export { WaitGroup } from './signals/wait-group.js';
export { SharedRWSpinLock, type SharedRWSpinLockHandle } from './spin/shared-rw-spin-lock.js';
export { SharedSeqLock, type SharedSeqLockHandle } from './spin/shared-seq-lock.js';
export { SharedSpinLock, type SharedSpinLockHandle } from './spin/shared-spin-lock.js';
export { Spinner, type SpinnerOptions } from './spin/spinner.js';

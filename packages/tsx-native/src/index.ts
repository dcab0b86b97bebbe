/** @module tsx-native */

export {
  CapacityError,
  HandleError,
  LockStateError,
  markRootThread,
  recoverOnExit,
  type SyncWaitOptions,
  shared,
  TimeoutError,
  type WaitOptions,
} from '@syncraft/core';
export type { CellArray } from './backend/backend.js';
export type { WordArray } from './backend/program.js';
export { type Capabilities, capabilities } from './capabilities.js';
export type { AtomicContext, BlockingLock } from './contexts/atomic-context.js';
export { LockedContext, type LockedContextHandle } from './contexts/locked-context.js';
export type { ContextHandle, LockingContext } from './contexts/locking-context.js';
export {
  RTMContext,
  type RTMContextHandle,
  type RTMContextOptions,
  type RTMStats,
} from './contexts/rtm-context.js';
export type { TransactionBatch } from './contexts/transaction-batch.js';
export type { ElementOf } from './elements.js';
export { exchange, mfence, pause, storeFence } from './instructions.js';
export type { SpinGuard } from './locks/guard.js';
export { HLEMutex, type HLEMutexHandle } from './locks/hle-mutex.js';
export { NativeSpinMutex, type NativeSpinMutexHandle } from './locks/native-spin-mutex.js';
export type { SpinMutexHandle, SpinMutexOptions, SpinningMutex } from './locks/spinning-mutex.js';

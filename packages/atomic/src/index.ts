/** @module atomic */

export type { Codec, CodecFor, CodecSpec, CodecValue } from '@syncraft/codec';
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
export {
  SharedBigInt64Array,
  type SharedBigInt64ArrayHandle,
} from './arrays/shared-bigint64-array.js';
export {
  SharedBigUint64Array,
  type SharedBigUint64ArrayHandle,
} from './arrays/shared-biguint64-array.js';
export {
  SharedBooleanArray,
  type SharedBooleanArrayHandle,
} from './arrays/shared-boolean-array.js';
export {
  SharedFloat64Array,
  type SharedFloat64ArrayHandle,
} from './arrays/shared-float64-array.js';
export { SharedInt32Array, type SharedInt32ArrayHandle } from './arrays/shared-int32-array.js';
export { SharedUint32Array, type SharedUint32ArrayHandle } from './arrays/shared-uint32-array.js';
export { Once, type OnceOptions, once } from './once/once.js';
export { SharedOnce, type SharedOnceHandle, type SharedOnceOptions } from './once/shared-once.js';
export { SharedBigInt64, type SharedBigInt64Handle } from './scalars/shared-bigint64.js';
export { SharedBigUint64, type SharedBigUint64Handle } from './scalars/shared-biguint64.js';
export { SharedBoolean, type SharedBooleanHandle } from './scalars/shared-boolean.js';
export { SharedFloat64, type SharedFloat64Handle } from './scalars/shared-float64.js';
export { SharedInt32, type SharedInt32Handle } from './scalars/shared-int32.js';
export { SharedUint32, type SharedUint32Handle } from './scalars/shared-uint32.js';
export {
  SharedCounter,
  type SharedCounterHandle,
  type SharedCounterOptions,
} from './shared-counter.js';
export { AtomicValue } from './values/atomic-value.js';
export {
  SharedAtomicValue,
  type SharedAtomicValueHandle,
  type SharedAtomicValueOptions,
} from './values/shared-atomic-value.js';
export {
  SharedValueWatcher,
  type SharedValueWatcherHandle,
  type SharedValueWatcherOptions,
} from './watchers/shared-value-watcher.js';
export { ValueWatcher } from './watchers/value-watcher.js';

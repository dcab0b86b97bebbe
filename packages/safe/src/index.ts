/** @module safe */

export { CapacityError, HandleError, TimeoutError, type WaitOptions } from '@syncraft/core';
export { float32, float64 } from './arithmetic/floats.js';
export {
  int8,
  int16,
  int32,
  int64,
  safeInteger,
  uint8,
  uint16,
  uint32,
  uint64,
} from './arithmetic/integers.js';
export { bounds, boundsByAbs, clamp, max, maxByAbs, min, minByAbs } from './arithmetic/order.js';
export { compareClose, isClose, type Tolerance } from './arithmetic/tolerance.js';
export type {
  Arithmetic,
  IntegerArithmetic,
  IntegerType,
  NumericType,
  Rounding,
} from './arithmetic/types.js';
export { CircularArray } from './bounded/circular-array.js';
export { CircularSlice } from './bounded/circular-slice.js';
export { ClampedArray } from './bounded/clamped-array.js';
export { ClampedSlice } from './bounded/clamped-slice.js';
export type { SliceOptions } from './bounded/slice.js';
export { ImmutableStack } from './guarded/immutable-stack.js';
export type { ListElement } from './guarded/list-node.js';
export type { ReadonlyView } from './guarded/readonly-view.js';
export { SafeList } from './guarded/safe-list.js';
export { Synchronized } from './guarded/synchronized.js';
export { type Accessor, SynchronizedAccessor } from './guarded/synchronized-accessor.js';
export { SynchronizedIterator } from './guarded/synchronized-iterator.js';
export { arrayEquals, cast, castOr, isNil } from './narrowing.js';

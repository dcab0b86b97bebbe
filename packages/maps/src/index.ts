export type { Codec, CodecFor, CodecSpec, CodecValue } from '@syncraft/codec';
export {
  CapacityError,
  HandleError,
  LockStateError,
  recoverOnExit,
  TimeoutError,
  type WaitOptions,
} from '@syncraft/core';
export type { SharedMapAttachOptions, SharedMapOptions } from './shared/options.js';
export { SharedMap, type SharedMapHandle } from './shared/shared-map.js';
export { SharedSet, type SharedSetHandle } from './shared/shared-set.js';

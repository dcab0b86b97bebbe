/** @module queues */

export type { Codec, CodecFor, CodecSpec, CodecValue } from '@syncraft/codec';
export {
  CapacityError,
  ClosedError,
  HandleError,
  LockStateError,
  markRootThread,
  recoverOnExit,
  type SyncWaitOptions,
  shared,
  TimeoutError,
  type WaitOptions,
} from '@syncraft/core';
export * from './broadcast/index.js';
export * from './channels/index.js';
export * from './containers/index.js';
export * from './events/index.js';
export * from './select/index.js';

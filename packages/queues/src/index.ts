export {
  CapacityError,
  ClosedError,
  HandleError,
  recoverOnExit,
  type SyncWaitOptions,
  TimeoutError,
  type WaitOptions,
} from '@syncraft/core';
export * from './containers/index.js';

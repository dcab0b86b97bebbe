// For the other Syncraft packages only.
export {
  badNumber,
  checkBoolean,
  checkDuration,
  checkFunction,
  checkInteger,
  checkIterable,
  checkJSON,
  checkLimit,
  checkNumber,
  checkObject,
  checkOneOf,
  describe,
  mismatch,
} from './arguments.js';
export { checkSynchronous, isThenable } from './callbacks.js';
export {
  createError,
  errorKind,
  MAX_SUMMARY_UNITS,
  reviveError,
  summarizeError,
} from './error-transfer.js';
export { INSPECT, type InspectArguments, show } from './inspect.js';
export { type Attempt, PENDING, POLL } from './shared/attempt.js';
export { canBlock, checkSync } from './shared/blocking.js';
export { Futex, type FutexWaiter } from './shared/futex.js';
export { LOCK_WORDS, LockWord, selfDeadlock } from './shared/lock-word.js';
export { defaultPatience, outlastHolder, stalled } from './shared/patience.js';
export {
  Attachment,
  attachRegion,
  createRegion,
  HEADER_WORDS,
  isSharedBuffer,
  type Layout,
  LINE_WORDS,
} from './shared/region.js';
export { Respite } from './shared/respite.js';
export { pause } from './shared/spin.js';
export { type Claim, Succession } from './shared/succession.js';
export { OWN_TAG, tagOf } from './shared/thread.js';
export { Cancellation, MAX_TIMER_MS } from './waiting/cancellation.js';
export { checkWait, refuseWait, timedOut } from './waiting/options.js';
export { WaitQueue } from './waiting/wait-queue.js';
export type { Waiter } from './waiting/waiter.js';

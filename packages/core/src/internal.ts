// For the other Syncraft packages only. It has the public names too, so that they load one file.

export { BatchingBackoff } from './backoff/batching-backoff.js';
export { ContentionBackoff } from './backoff/contention-backoff.js';
export {
  BRIEF_SPIN_ROUNDS,
  backOff,
  exponentialDelay,
  spinUntil,
} from './backoff/exponential-backoff.js';
export { AdaptiveSpin, pause } from './backoff/spin.js';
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
} from './errors/arguments.js';
export { checkSynchronous, isThenable } from './errors/callbacks.js';
export { MAX_SUMMARY_UNITS, reviveError, summarizeError } from './errors/error-summary.js';
export {
  buildError,
  type ErrorField,
  errorKeys,
  isError,
  type PackedError,
  packError,
  unpackError,
} from './errors/error-transfer.js';
export { checkStack, reserveStack } from './errors/stack.js';
export { nearMiss, warnOnce, warnUnknownOptions } from './errors/warnings.js';
export * from './index.js';
export { INSPECT, type InspectArguments, show } from './inspect.js';
export { builtinName } from './realms.js';
export { type Attempt, PENDING, POLL, POLL_MS } from './sync/attempt.js';
export { canBlock, checkSync } from './sync/blocking.js';
export { fence, IS_ORDERED } from './sync/fence.js';
export { Futex, type FutexWaiter } from './sync/futex.js';
export {
  HOLDER,
  type Hold,
  type Lockable,
  lockHold,
  ownerLevel,
  ownerRollBack,
  prepareHold,
  type RollBack,
  releaseHold,
  tryHold,
} from './sync/hold.js';
export { defaultLockTimeout, lockTimedOut, lockWithin } from './sync/lock-timeout.js';
export { LOCK_WORDS, LockWord, selfDeadlock } from './sync/lock-word.js';
export { OwnerWord } from './sync/owner-word.js';
export { type Contender, STARVATION_WORDS, StarvationGuard } from './sync/starvation-guard.js';
export { NO_SLOT, slotWords, ThreadSlots } from './sync/thread-slots.js';
export { builtinModule } from './threads/builtins.js';
export { onThreadExit } from './threads/recover-on-exit.js';
export {
  ATTACH,
  Attachment,
  attachRegion,
  createRegion,
  HEADER_WORDS,
  isSharedBuffer,
  type Layout,
  LINE_WORDS,
} from './threads/region.js';
export { recoverSharedOnExit } from './threads/shared-recovery.js';
export {
  adoptSharedHandles,
  type SharedHandles,
  sharedHandles,
} from './threads/shared-registry.js';
export { OWN_TAG, tagOf } from './threads/thread.js';
export { Cancellation, MAX_TIMER_MS } from './waiting/cancellation.js';
export { now, sharedNow } from './waiting/clock.js';
export { afterDelay, defer, holdProcess, nextTurn, releaseProcess } from './waiting/event-loop.js';
export {
  checkWait,
  type LabelledWait,
  labelWait,
  refuseWait,
  timedOut,
} from './waiting/options.js';
export { WaitQueue } from './waiting/wait-queue.js';
export type { Waiter } from './waiting/waiter.js';
export { YieldBudget } from './waiting/yield-budget.js';

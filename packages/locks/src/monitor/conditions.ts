import type { WaitOptions } from '@syncraft/core';
import { checkFunction, checkSynchronous, checkWait, mismatch } from '@syncraft/core/internal';
import { withDeadline } from '../cancel/deadline.js';
import { type Guard, withGuard } from '../guards/guard.js';
import { holderOf } from '../lockers/holder.js';
import { lockInOrder, releaseAll } from '../lockers/in-order.js';
import type { PriorityOptions } from '../mutex/priority-options.js';

export interface ValueGuard extends Guard {
  readonly value: unknown;
}

/** What the two kinds of monitor supply to the waiting logic that they share. */
export interface MonitorState<G extends ValueGuard = ValueGuard> {
  readonly orderKey?: string;
  /** `call` names the method in a `TimeoutError`. */
  lock(options?: PriorityOptions, call?: string): Promise<G>;
  /** Call it with the lock held. It calls back once, after the next `notifyAll`, unless stopped. */
  watch(
    onChange: () => void,
    onCancel: (reason: unknown) => void,
    deadline: WaitOptions,
  ): () => void;
  notifyAll(): void;
}

/**
 * A woken waiter goes ahead of the queued updates, which could undo the change before its condition
 * has seen it, and ahead of the waiters that came later.
 */
let nextPriority = Number.MAX_SAFE_INTEGER;

export type Condition = (...values: never[]) => unknown;

export function holds(condition: Condition, guards: readonly ValueGuard[]): boolean {
  const values = guards.map((guard) => guard.value as never);
  return Boolean(checkSynchronous('condition', condition(...values)));
}

/** The states of a `waitForAll` call's monitors. */
export function statesOf<C>(
  monitors: unknown,
  kind: string,
  stateOf: (monitor: object) => C | undefined,
): C[] {
  if (!Array.isArray(monitors) || monitors.length === 0) {
    throw new TypeError(mismatch('monitors', `an array of at least one ${kind}`, monitors));
  }
  return Array.from(monitors, (monitor, i) => {
    const state = stateOf(Object(monitor));
    if (state !== undefined) return state;
    const cause = monitor?.constructor?.name === kind ? ' from another installed copy' : '';
    throw new TypeError(mismatch(`monitors[${i}]`, `a ${kind}`, monitor) + cause);
  });
}

export function update<G extends ValueGuard, R>(
  state: MonitorState<G>,
  fn: (guard: G) => R | PromiseLike<R>,
  options: WaitOptions | undefined,
  call: string,
): Promise<R> {
  const acquire = (): Promise<G> => {
    checkFunction('fn', fn);
    return state.lock(options, call);
  };
  return withGuard(acquire, async (guard) => {
    const result = await fn(guard);
    state.notifyAll();
    return result;
  });
}

/** Resolves with all the locks again, after the next change to any of the monitors. */
function relockOnChange(
  states: readonly MonitorState[],
  deadline: WaitOptions,
  priority: number,
): Promise<ValueGuard[]> {
  return new Promise((resolve, reject) => {
    checkWait(deadline);
    const stops: (() => void)[] = [];
    let isOver = false;
    const end = (settle: () => void): void => {
      if (isOver) return;
      isOver = true;
      for (const stop of stops) stop();
      settle();
    };
    const urgently: PriorityOptions = { ...deadline, priority };
    const onChange = (): void => end(() => resolve(lockInOrder(states, urgently)));
    const onCancel = (reason: unknown): void => end(() => reject(reason));
    for (const state of states) if (!isOver) stops.push(state.watch(onChange, onCancel, deadline));
  });
}

export function waitForAll<R>(
  states: readonly MonitorState[],
  condition: Condition,
  fn: (...guards: never[]) => R | PromiseLike<R>,
  options: WaitOptions | undefined,
  call: string,
): Promise<R> {
  return withDeadline(
    options,
    call,
    async (deadline) => {
      checkFunction('condition', condition);
      checkFunction('fn', fn);
      const priority = nextPriority--;
      for (let locking = lockInOrder(states, deadline); ; ) {
        const guards = await locking;
        let isMet = false;
        try {
          isMet = holds(condition, guards);
          if (isMet) {
            const result = await fn(...(guards as never[]));
            for (const state of states) state.notifyAll();
            return result;
          }
          locking = relockOnChange(states, deadline, priority);
        } finally {
          releaseAll(guards, !isMet);
        }
      }
    },
    () => holderOf(states),
  );
}

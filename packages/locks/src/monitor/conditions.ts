import type { WaitOptions } from '@syncraft/core';
import { checkFunction, checkSynchronous, checkWait, mismatch } from '@syncraft/core/internal';
import { withinLimit } from '../cancel/limit.js';
import { type Guard, withGuard } from '../guards/guard.js';
import { lockInOrder, releaseAll, releaseUnused } from '../lockers/in-order.js';
import type { PriorityOptions } from '../mutex/priority-options.js';

export interface ValueGuard extends Guard {
  readonly value: unknown;
}

/** What the two kinds of monitor supply to the waiting logic that they share. */
export interface MonitorCore<G extends ValueGuard = ValueGuard> {
  readonly orderKey?: string;
  lock(options?: PriorityOptions): Promise<G>;
  /** Call it with the lock held. It calls back once, after the next `announce`, unless stopped. */
  watch(onChange: () => void, onCancel: (reason: unknown) => void, limit: WaitOptions): () => void;
  announce(): void;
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

/** The cores of a `waitForAll` call's monitors. */
export function coresOf<C>(
  monitors: unknown,
  kind: string,
  coreOf: (monitor: object) => C | undefined,
): C[] {
  if (!Array.isArray(monitors) || monitors.length === 0) {
    throw new TypeError(mismatch('monitors', `an array of at least one ${kind}`, monitors));
  }
  return Array.from(monitors, (monitor, i) => {
    const core = coreOf(Object(monitor));
    if (core === undefined) throw new TypeError(mismatch(`monitors[${i}]`, `a ${kind}`, monitor));
    return core;
  });
}

export function update<G extends ValueGuard, R>(
  core: MonitorCore<G>,
  fn: (guard: G) => R | PromiseLike<R>,
  options: WaitOptions | undefined,
): Promise<R> {
  const acquire = (): Promise<G> => {
    checkFunction('fn', fn);
    return core.lock(options);
  };
  return withGuard(acquire, async (guard) => {
    const result = await fn(guard);
    core.announce();
    return result;
  });
}

/** Resolves with all the locks again, after the next change to any of the monitors. */
function relockOnChange(
  cores: readonly MonitorCore[],
  limit: WaitOptions,
  priority: number,
): Promise<ValueGuard[]> {
  return new Promise((resolve, reject) => {
    checkWait(limit);
    const stops: (() => void)[] = [];
    let isOver = false;
    const end = (settle: () => void): void => {
      if (isOver) return;
      isOver = true;
      for (const stop of stops) stop();
      settle();
    };
    const urgently: PriorityOptions = { ...limit, priority };
    const onChange = (): void => end(() => resolve(lockInOrder(cores, urgently)));
    const onCancel = (reason: unknown): void => end(() => reject(reason));
    for (const core of cores) if (!isOver) stops.push(core.watch(onChange, onCancel, limit));
  });
}

export function waitForAll<R>(
  cores: readonly MonitorCore[],
  condition: Condition,
  fn: (...guards: never[]) => R | PromiseLike<R>,
  options: WaitOptions | undefined,
): Promise<R> {
  return withinLimit(options, async (limit) => {
    checkFunction('condition', condition);
    checkFunction('fn', fn);
    const priority = nextPriority--;
    for (let locking = lockInOrder(cores, limit); ; ) {
      const guards = await locking;
      let isMet = false;
      try {
        isMet = holds(condition, guards);
        if (isMet) {
          const result = await fn(...(guards as never[]));
          for (const core of cores) core.announce();
          return result;
        }
        locking = relockOnChange(cores, limit, priority);
      } finally {
        releaseAll(guards, isMet ? undefined : releaseUnused);
      }
    }
  });
}

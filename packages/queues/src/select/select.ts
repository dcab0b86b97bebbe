import type { WaitOptions } from '@syncraft/core';
import { Cancellation, checkWait, mismatch, PENDING } from '@syncraft/core/internal';
import { Case, type SelectCase } from './select-case.js';

/** The union of what the handlers of some cases return. */
export type SelectResult<C> = C extends SelectCase<infer R> ? R : never;

/** A checked copy of the cases in random order, which makes the choice among ready ones fair. */
function shuffle(cases: readonly SelectCase<unknown>[]): Case<unknown>[] {
  if (!Array.isArray(cases)) throw new TypeError(mismatch('cases', 'an array', cases));
  const order: Case<unknown>[] = [];
  for (let i = 0; i < cases.length; i++) {
    const next: unknown = cases[i];
    if (!(next instanceof Case)) {
      throw new TypeError(mismatch(`cases[${i}]`, 'the result of onReceive or onSend', next));
    }
    const j = Math.floor(Math.random() * (i + 1));
    order.push(j === i ? next : order[j]);
    order[j] = next;
  }
  return order;
}

/** Between threads, a send sees only that some receiver waits, and would take its own select for one. */
function checkCannotMeetItself(cases: readonly Case<unknown>[]): void {
  for (const { operation } of cases) {
    if (!operation.meeting?.isSend) continue;
    const { place } = operation.meeting;
    if (cases.some(({ operation: { meeting } }) => meeting?.place === place && !meeting.isSend)) {
      throw new RangeError('cases must not both send and receive on a SharedChannel of capacity 0');
    }
  }
}

/** Runs the first case that is ready and gives its handler's result, or `PENDING`. */
function poll(cases: readonly Case<unknown>[], isFinal: boolean): unknown {
  for (const candidate of cases) {
    let value: unknown;
    try {
      value = candidate.operation.poll(isFinal);
    } catch (error) {
      return candidate.fail(error);
    }
    if (value !== PENDING) return candidate.succeed(value);
  }
  return PENDING;
}

/** Queues every case. The first to happen withdraws the rest in the same step, and is the result. */
function race(cases: readonly Case<unknown>[], options?: WaitOptions): Promise<() => unknown> {
  return new Promise((resolve, reject) => {
    const withdrawals: (() => void)[] = [];
    let isOver = false;
    const end = (): void => {
      isOver = true;
      cancellation?.stop();
      for (const withdraw of withdrawals) withdraw();
    };
    const cancellation =
      options &&
      new Cancellation(options, (reason) => {
        end();
        reject(reason);
      });
    const choose = (handle: () => unknown): void => {
      end();
      resolve(handle);
    };
    for (const candidate of cases) {
      const fail = (error: unknown): void => choose(() => candidate.fail(error));
      const succeed = (value: unknown): void => choose(() => candidate.succeed(value));
      const withdraw = candidate.operation.watch(succeed, fail, () => isOver);
      if (isOver) return withdraw();
      withdrawals.push(withdraw);
    }
  });
}

/**
 * Waits until one of the cases can go ahead, does that one and no other, and resolves with what its
 * handler returns. Among ready cases the choice is random. A cancelled select has done none.
 *
 * @throws ClosedError if it chooses a closed channel whose case has no `onClosed`.
 * @throws RangeError if the cases both send and receive on one `SharedChannel` of capacity 0.
 */
export async function select<const C extends readonly SelectCase<unknown>[]>(
  cases: C,
  options?: WaitOptions,
): Promise<Awaited<SelectResult<C[number]>>> {
  const order = shuffle(cases);
  checkWait(options);
  if (order.length === 0) throw new RangeError('cases must hold at least one case, got none');
  checkCannotMeetItself(order);
  const yieldBudget =
    options?.signal && order.find(({ operation }) => operation.yieldBudget)?.operation.yieldBudget;
  const result = poll(order, false);
  if (result !== PENDING)
    return (yieldBudget?.yieldAfter(Promise.resolve(result), options) ?? result) as never;
  const chosen = race(order, options);
  // The handler runs after the await, and so in the caller's async context.
  return (await (yieldBudget?.yieldAfter(chosen, options) ?? chosen))() as never;
}

/** `select` without waiting: returns `ifNone` if no case is ready. */
export function trySelect<const C extends readonly SelectCase<unknown>[], E = undefined>(
  cases: C,
  ifNone?: E,
): SelectResult<C[number]> | E {
  const result = poll(shuffle(cases), true);
  return (result === PENDING ? ifNone : result) as never;
}

import { ClosedError, type WaitOptions } from '@syncraft/core';
import { Cancellation, checkWait, labelWait, mismatch, PENDING } from '@syncraft/core/internal';
import { SELECTABLE } from '../channels/selectable.js';
import { RESOLVED } from '../stack-overflow.js';
import { mayGoAhead, type WaitingCall } from '../waiting-call.js';
import { type Case, checkCase, type SelectCase } from './select-case.js';

/** The union of what the handlers of some cases return. */
export type SelectResult<C> = C extends SelectCase<infer R> ? R : never;

/** A checked copy of the cases in random order, which makes the choice among ready ones fair. */
function shuffle(cases: readonly SelectCase<unknown>[]): Case<unknown>[] {
  if (!Array.isArray(cases)) throw new TypeError(mismatch('cases', 'an array', cases));
  const order: Case<unknown>[] = [];
  for (let i = 0; i < cases.length; i++) {
    const next = checkCase(i, cases[i]);
    const j = Math.floor(Math.random() * (i + 1));
    order.push(j === i ? next : order[j]);
    order[j] = next;
  }
  return order;
}

/** Between threads, a send sees only that some receiver waits, and would take its own select for one. */
function checkCannotMeetItself(cases: readonly Case<unknown>[]): void {
  for (const { [SELECTABLE]: operation } of cases) {
    if (!operation.rendezvous?.isSend) continue;
    for (const { [SELECTABLE]: other } of cases) {
      if (other.rendezvous?.memory !== operation.rendezvous.memory) continue;
      if (other.rendezvous.isSend) continue;
      throw new RangeError('cases must not both send and receive on a SharedChannel of capacity 0');
    }
  }
}

/** The result of a case whose operation has thrown `error`. */
function fail({ onClosed }: Case<unknown>, error: unknown): unknown {
  if (onClosed !== undefined && error instanceof ClosedError) return onClosed();
  throw error;
}

/** Runs the first case that is ready and gives its handler's result, or `PENDING`. */
function poll(cases: readonly Case<unknown>[], call?: WaitingCall): unknown {
  for (const candidate of cases) {
    if (!mayGoAhead(call)) break;
    const { handler } = candidate;
    let value: unknown;
    try {
      value = candidate[SELECTABLE].poll(PENDING, call);
    } catch (error) {
      return fail(candidate, error);
    }
    if (value !== PENDING) return handler === undefined ? value : handler(value as never);
  }
  return PENDING;
}

/** Queues every case. The first to happen ends the call in the same step, and is the result. */
function race(
  cases: readonly Case<unknown>[],
  call: WaitingCall,
  options: WaitOptions | undefined,
): Promise<() => unknown> {
  return new Promise((resolve, reject) => {
    const withdrawals: (() => void)[] = [];
    const end = (): void => {
      call.isOver = true;
      cancellation?.stop();
      for (const withdraw of withdrawals) withdraw();
    };
    const cancellation =
      options &&
      new Cancellation(labelWait(options, 'select'), (reason) => {
        if (!call.isOver) reject(reason);
        end();
      });
    const choose = (handle: () => unknown): void => {
      resolve(handle);
      end();
    };
    try {
      for (const candidate of cases) {
        const { handler } = candidate;
        const withdraw = candidate[SELECTABLE].watch(
          call,
          (value) => choose(() => (handler === undefined ? value : handler(value as never))),
          (error) => mayGoAhead(call) && choose(() => fail(candidate, error)),
        );
        withdrawals.push(withdraw);
        if (call.isOver) return end();
      }
    } catch (error) {
      // The stack has overflowed. The cases that are queued must take nothing from now on.
      if (!call.isOver) reject(error);
      call.isOver = true;
      RESOLVED.then(end);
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
  const shared = order.find((candidate) => candidate[SELECTABLE].yieldBudget !== undefined);
  const turn = shared?.[SELECTABLE].yieldBudget?.dueTurn(options);
  const call: WaitingCall = { isOver: false, signal: options?.signal };
  let result = poll(order, call);
  // The handler runs after the await, and so in the caller's async context.
  if (result === PENDING) result = (await race(order, call, options))();
  // Awaiting the result too keeps a handler's rejection from going unhandled during the turn.
  if (turn !== undefined) await Promise.all([result, turn]);
  return result as never;
}

/** `select` without waiting: returns `ifNone` if no case is ready. */
export function trySelect<const C extends readonly SelectCase<unknown>[], E = undefined>(
  cases: C,
  ifNone?: E,
): SelectResult<C[number]> | E {
  const result = poll(shuffle(cases));
  return (result === PENDING ? ifNone : result) as never;
}

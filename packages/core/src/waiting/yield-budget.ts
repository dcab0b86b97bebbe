import { checkStack } from '../errors/stack.js';
import { now } from './clock.js';
import { nextTurn } from './event-loop.js';
import type { WaitOptions } from './options.js';

/** Milliseconds that a loop may keep timers and I/O waiting. A turn costs some microseconds. */
const BUDGET_MS = 4;
/** The most steps between two looks at the clock, which costs as much as a quick step. */
const MAX_STRIDE = 16;
/** Milliseconds between two looks, below which steps count as quick and looks are spaced out. */
const QUICK_MS = 0.02;

/** An overflow while a turn is being arranged would fail every call that waits for that turn. */
function hasSpareStack(): boolean {
  try {
    checkStack();
    return true;
  } catch {
    return false;
  }
}

/** Tells a loop whose every step is ready at once when to let the event loop turn. */
export class YieldBudget {
  #since = now();
  #lastLook = -Infinity;
  #stride = 1;
  #stepsToLook = 0;
  #turn: Promise<void> | undefined;
  /** Whether `dueTurn` is waiting to see if the event loop turns by itself. */
  #isWatching = false;

  /**
   * Counts a step, and says whether to `yield`. While steps take under a microsecond or so, it
   * looks at the clock only now and then. Steps that come during a yield join it, in order.
   */
  isDue(): boolean {
    if (--this.#stepsToLook > 0) return false;
    const time = now();
    this.#stride = time - this.#lastLook < QUICK_MS ? Math.min(2 * this.#stride, MAX_STRIDE) : 1;
    this.#lastLook = time;
    const isDue = this.isDueAt(time);
    this.#stepsToLook = isDue ? 0 : this.#stride;
    return isDue;
  }

  /** `isDue` for a loop that reads `now()` at every step. */
  isDueAt(time: number): boolean {
    return this.#turn !== undefined || time - this.#since > BUDGET_MS;
  }

  /** Call when the loop has waited for the event loop anyway. */
  renew(): void {
    this.#since = now();
  }

  /** Resolves once timers and I/O have had a turn, or at once if the stack is nearly full. */
  yield(): Promise<void> {
    if (this.#turn === undefined && !hasSpareStack()) return Promise.resolve();
    this.#turn ??= new Promise((resolve) => {
      nextTurn(() => {
        this.#turn = undefined;
        this.renew();
        resolve();
      });
    });
    return this.#turn;
  }

  /**
   * Counts a call that may be ready at once. Now and then it returns a turn of the event loop, which
   * the call's result must wait for. Call it before the operation, which is then not delayed.
   *
   * Most calls are in no busy loop, so it first watches whether the event loop turns by itself. A
   * call with a signal gets no such grace, since whatever would abort it needs the event loop.
   */
  dueTurn(options?: WaitOptions): Promise<void> | undefined {
    return this.isDue() ? this.#watchOrYield(options) : undefined;
  }

  /**
   * Now and then holds back the result of a call that has a signal. Whatever would abort a loop of
   * such calls needs the event loop. The call itself is not delayed, so it keeps its turn.
   */
  yieldAfter<R>(result: Promise<R>, options: WaitOptions | undefined): Promise<R> {
    if (options?.signal === undefined || !this.isDue()) return result;
    const turn = this.yield();
    return result.then((value) => turn.then(() => value));
  }

  #watchOrYield(options: WaitOptions | undefined): Promise<void> | undefined {
    if (this.#isWatching || this.#turn || options?.signal !== undefined) return this.yield();
    if (!hasSpareStack()) return undefined;
    nextTurn(() => {
      this.#isWatching = false;
      this.renew();
    });
    this.#isWatching = true;
    this.renew();
    return undefined;
  }
}

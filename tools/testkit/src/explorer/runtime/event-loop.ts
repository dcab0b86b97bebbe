import { setImmediate as realTurn } from 'node:timers/promises';
import { TIME_OUT, WAKE_SPURIOUSLY } from './control.js';
import type { ScheduledThread } from './scheduled-thread.js';

/** A timer this long, in ms, only holds the process open, and never fires. */
const FOREVER_MS = 0x7fff_ffff;

/** A virtual `setTimeout` or `setImmediate`, with the methods of Node's. */
export class Timer {
  readonly deadline: number;
  readonly callback: () => void;

  constructor(deadline: number, callback: () => void) {
    this.deadline = deadline;
    this.callback = callback;
  }

  ref(): this {
    return this;
  }

  unref(): this {
    return this;
  }
}

interface AsyncWaiter {
  readonly place: number;
  readonly wake: () => void;
}

export type Settled = { value: unknown } | { error: unknown };

/** A tick queued from a microtask runs only once no microtask is left. */
const drainMicrotasks = (): Promise<void> => new Promise((resolve) => process.nextTick(resolve));

/** Stands in for a thread's event loop, so that the scheduler decides when each callback runs. */
export class EventLoop {
  readonly #thread: ScheduledThread;
  readonly #timers = new Set<Timer>();
  readonly #immediates = new Set<Timer>();
  #waiters: AsyncWaiter[] = [];
  #settled: Settled | undefined;

  constructor(thread: ScheduledThread) {
    this.#thread = thread;
    // What an event listener throws arrives here.
    process.on('uncaughtException', (error) => this.#settle({ error }));
    process.on('unhandledRejection', (error) => this.#settle({ error }));
  }

  reset(): void {
    this.#timers.clear();
    this.#immediates.clear();
    this.#waiters = [];
  }

  setTimeout(callback: () => void, ms: number): Timer {
    const timer = new Timer(this.#thread.control.clock[0] + ms, callback);
    if (ms < FOREVER_MS) this.#timers.add(timer);
    return timer;
  }

  setImmediate(callback: () => void): Timer {
    const timer = new Timer(0, callback);
    this.#immediates.add(timer);
    return timer;
  }

  clear(timer: Timer): void {
    this.#timers.delete(timer);
    this.#immediates.delete(timer);
  }

  waitAsync(location: number, timeout: number): Promise<'ok' | 'timed-out'> {
    const thread = this.#thread;
    const place = thread.addWaiter(location);
    return new Promise((resolve) => {
      const timer = this.setTimeout(() => {
        if (!thread.isWaiting(place)) return;
        resolve('timed-out');
        thread.removeWaiter(place);
      }, timeout);
      const wake = (): void => {
        this.clear(timer);
        resolve('ok');
      };
      this.#waiters.push({ place, wake });
    });
  }

  /** Runs a body and the callbacks it waits for, until it settles or its schedule is over. */
  async run(body: () => unknown): Promise<Settled> {
    const { scheduler } = this.#thread;
    let isAsync = false;
    this.#settled = undefined;
    this.#guard(() => {
      const result = body();
      if (!(result instanceof Promise)) return this.#settle({ value: result });
      isAsync = true;
      result.then(
        (value) => this.#settle({ value }),
        (error) => this.#settle({ error }),
      );
    });
    await drainMicrotasks();
    while (this.#settled === undefined && !scheduler.isAbandoned) {
      this.#guard(() => this.#runNextCallback());
      await drainMicrotasks();
    }
    // Node reports unhandled rejections only between turns of the real loop.
    if (isAsync || scheduler.isAbandoned) await realTurn();
    return this.#settled ?? { value: undefined };
  }

  #settle(settled: Settled): void {
    if (this.#settled === undefined || !('error' in this.#settled)) this.#settled = settled;
  }

  #guard(task: () => void): void {
    try {
      task();
    } catch (error) {
      this.#settle({ error });
    }
  }

  #runNextCallback(): void {
    const thread = this.#thread;
    const findNotified = (): number => this.#waiters.findIndex((w) => !thread.isWaiting(w.place));
    let timer: Timer | undefined;
    for (const other of this.#timers) if (!timer || other.deadline < timer.deadline) timer = other;
    const isReady = this.#immediates.size > 0 || findNotified() >= 0;
    const choice = thread.sleep(timer?.deadline ?? Infinity, this.#waiters.length > 0, isReady);
    thread.proceed();
    if (choice === WAKE_SPURIOUSLY)
      for (const { place } of this.#waiters) thread.removeWaiter(place);
    const notified = choice === TIME_OUT ? -1 : findNotified();
    if (notified >= 0) {
      this.#waiters.splice(notified, 1)[0].wake();
      return;
    }
    const [next] = choice === TIME_OUT ? [timer as Timer] : this.#immediates;
    this.clear(next);
    next.callback();
  }
}

import type { WaitOptions } from '@syncraft/core';
import { checkLimit, WaitQueue } from '@syncraft/core/internal';
import { IdleTimer } from '../idle-timer.js';
import type { TaskGroupOptions } from './options.js';

/** The default `maxIdle` at a size of `Infinity`, so that one burst does not keep its memory. */
const UNBOUNDED_MAX_IDLE = 1024;

/** What an autoscaler needs from its group. */
export interface Scalable {
  readonly size: number;
  readonly isClosed: boolean;
  /** The workers that can take tasks, busy or idle. */
  countReady(): number;
  /** The jobs that have a worker or could use one now. */
  countActive(): number;
  /** Stops up to `count` idle workers. */
  retire(count: number): void;
}

/** Decides how many workers a group has, from its load and its `min`, `maxIdle` and `idleTimeout`. */
export class Autoscaler {
  /** Turned off from a failed start until a task succeeds, so that `min` causes no endless retries. */
  keepsMin = true;
  readonly #group: Scalable;
  readonly #min: number;
  readonly #maxIdle: number | undefined;
  readonly #idleTimer: IdleTimer | undefined;
  readonly #readyWaiters = new WaitQueue<void>();

  constructor(group: Scalable, min: number, options: TaskGroupOptions) {
    const { maxIdle, idleTimeout = Infinity } = options;
    this.#group = group;
    this.#min = min;
    this.#maxIdle = maxIdle === undefined ? undefined : checkLimit('maxIdle', maxIdle, 0);
    this.#idleTimer = IdleTimer.for(
      idleTimeout,
      () => this.#countSpare(),
      (count) => group.retire(count),
    );
  }

  /** Whether no option keeps or stops workers, so that an open group of a finite size only grows. */
  get isPassive(): boolean {
    return this.#min === 0 && this.#maxIdle === undefined && this.#idleTimer === undefined;
  }

  /** How many workers the group could use now. */
  get wanted(): number {
    return Math.max(this.#group.countActive(), this.keepsMin ? this.#minWorkers() : 0);
  }

  /** Stops the idle workers that are not to be kept. Call it whenever workers or jobs have changed. */
  update(): void {
    const group = this.#group;
    const byDefault = group.size === Infinity ? UNBOUNDED_MAX_IDLE : Infinity;
    const maxIdle = group.isClosed ? 0 : (this.#maxIdle ?? byDefault);
    const idle = group.countReady() - group.countActive();
    const unwanted = Math.min(idle - maxIdle, this.#countSpare());
    if (unwanted > 0) group.retire(unwanted);
    if (group.isClosed) this.#idleTimer?.stop();
    else this.#idleTimer?.note(this.#countSpare());
    if (group.countReady() >= this.#minWorkers()) this.#readyWaiters.resolveAll();
  }

  /** Waits until `min` workers are ready. Follow it with an update of the group, which starts them. */
  waitForMin(options: WaitOptions | undefined): Promise<void> | undefined {
    this.keepsMin = true;
    return this.#min === 0 ? undefined : this.#readyWaiters.wait(undefined, options);
  }

  /** Rejects the calls that wait for `min`, and says whether there were any. */
  giveUpOnMin(reason: unknown): boolean {
    const wasAwaited = this.#readyWaiters.size > 0;
    this.keepsMin = false;
    this.#readyWaiters.rejectAll(reason);
    return wasAwaited;
  }

  #minWorkers(): number {
    return this.#group.isClosed ? 0 : Math.min(this.#min, this.#group.size);
  }

  /** The idle workers that `min` does not keep. */
  #countSpare(): number {
    const group = this.#group;
    return Math.max(group.countReady() - Math.max(group.countActive(), this.#minWorkers()), 0);
  }
}

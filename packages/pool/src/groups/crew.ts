import { checkHook, type ErrorHandler } from '../hooks.js';
import type { TaskGroupOptions } from './options.js';

/** Milliseconds between tries to add a worker, after a start failed while others were working. */
const RETRY_MS = 1000;

/** What a crew needs from its group. */
export interface Employer {
  /** Brings a worker up after `onStart`. With no promise, it is ready at once. */
  launch(workerId: number): Promise<void> | undefined;
  /** The worker can take tasks. */
  onReady(workerId: number): void;
  /** Workers have come or gone. */
  onChange(): void;
  /** No worker can be started. False if no task was there to take the error. */
  failAll(error: unknown): boolean;
}

/** A group's workers: their ids, their hooks, and what happens when one cannot start. */
export class Crew {
  /** Workers that can take tasks, busy or idle. */
  ready = 0;
  starting = 0;
  readonly #size: number;
  readonly #employer: Employer;
  readonly #onStart: TaskGroupOptions['onStart'];
  readonly #onStop: TaskGroupOptions['onStop'];
  readonly #report: ErrorHandler;
  readonly #freeIds: number[] = [];
  #nextId = 0;
  #retryAt = 0;
  /** Failures whose fate depends on whether a worker that is still starting comes up. */
  #undecided: unknown[] = [];

  constructor(size: number, options: TaskGroupOptions, report: ErrorHandler, employer: Employer) {
    this.#size = size;
    this.#employer = employer;
    this.#onStart = checkHook('onStart', options.onStart);
    this.#onStop = checkHook('onStop', options.onStop);
    this.#report = report;
  }

  /** Workers that hold an id: starting, ready or stopping. */
  get count(): number {
    return this.#nextId - this.#freeIds.length;
  }

  /** Starts workers until there are `wanted`, as far as the size allows. */
  grow(wanted: number): void {
    while (this.ready + this.starting < wanted && this.count < this.#size) {
      if (this.ready + this.starting > 0 && performance.now() < this.#retryAt) return;
      this.starting++;
      void this.#start(this.#freeIds.pop() ?? this.#nextId++);
    }
  }

  /** Runs `onStop` for a worker that no longer counts as ready, and frees its id. */
  async dismiss(workerId: number): Promise<void> {
    try {
      await this.#onStop?.(workerId);
    } catch (error) {
      this.#report(error);
    }
    this.#freeIds.push(workerId);
    this.#employer.onChange();
  }

  /** A worker was lost before it took any task. Starting another at once could loop for ever. */
  failedToStart(error: unknown): void {
    this.#retryAt = performance.now() + RETRY_MS;
    if (this.ready > 0) {
      this.#report(error);
    } else if (this.starting > 0) {
      this.#undecided.push(error);
    } else {
      this.#retryAt = 0;
      this.#undecided = [];
      if (!this.#employer.failAll(error)) this.#report(error);
    }
  }

  async #start(workerId: number): Promise<void> {
    let hasStarted = false;
    try {
      if (this.#onStart !== undefined) await Promise.resolve(workerId).then(this.#onStart);
      hasStarted = true;
      const launched = this.#employer.launch(workerId);
      if (launched !== undefined) await launched;
    } catch (error) {
      this.starting--;
      this.failedToStart(error);
      if (hasStarted) return this.dismiss(workerId);
      this.#freeIds.push(workerId);
      return this.#employer.onChange();
    }
    this.starting--;
    this.ready++;
    for (const error of this.#undecided.splice(0)) this.#report(error);
    this.#employer.onReady(workerId);
  }
}
